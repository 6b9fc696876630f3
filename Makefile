PYTHON ?= python3

QUICK_TESTS = -n auto -m "quick and not slow"

# Many tests start fepost anew, which takes a second longer without cached bytecode. A worker has one core.
test quick lowest newest: export PYTHONDONTWRITEBYTECODE =
test quick lowest newest: export OMP_NUM_THREADS = 1

.PHONY: demo test quick lint docs verification installed lowest newest

demo: .venv-demo/ready
	.venv-demo/bin/fepost demo

test: .venv-test/ready
	.venv-test/bin/pytest -n auto

# A part of the tests of every layer. It needs no solver, browser or graphics library.
quick: .venv-test/ready
	.venv-test/bin/pytest $(QUICK_TESTS)

lint: .venv-test/ready
	.venv-test/bin/ruff check .
	.venv-test/bin/ruff format --check .
	.venv-test/bin/mypy

# The manual, into site/. A broken link or anchor fails the build.
docs: .venv-docs/ready
	NO_MKDOCS_2_WARNING=1 .venv-docs/bin/mkdocs build --strict

verification: .venv-test/ready
	.venv-test/bin/python -m benchmarks.verification

# The last commit, installed from a wheel and from a git URL.
installed:
	PYTHON=$(PYTHON) .ci/installed

# The demo and the quick tests with the lowest versions that pyproject.toml allows. Needs Python 3.11.
lowest:
	$(PYTHON) -m venv --clear .venv-$@
	sed -n '/^dependencies/,/^]/s/ *"\(.*\)>=\(.*\)",/\1==\2/p' pyproject.toml > .venv-$@/pins.txt
	.venv-$@/bin/pip install --quiet --constraint .venv-$@/pins.txt -e ".[test]"
	.venv-$@/bin/fepost demo --out .venv-$@/demo
	.venv-$@/bin/pytest $(QUICK_TESTS)

# The same with the newest versions, as in `make newest PYTHON=python3.13`.
newest:
	$(PYTHON) -m venv --clear .venv-$@
	.venv-$@/bin/pip install --quiet -e ".[test]"
	.venv-$@/bin/fepost demo --out .venv-$@/demo
	.venv-$@/bin/pytest $(QUICK_TESTS)

.venv-demo/ready: pyproject.toml
	$(PYTHON) -m venv .venv-demo
	.venv-demo/bin/pip install --quiet -e .
	touch $@

.venv-test/ready: pyproject.toml
	$(PYTHON) -m venv .venv-test
	.venv-test/bin/pip install --quiet -e ".[test,lint]"
	touch $@

.venv-docs/ready: pyproject.toml
	$(PYTHON) -m venv .venv-docs
	.venv-docs/bin/pip install --quiet -e ".[docs]"
	touch $@
