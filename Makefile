PYTHON ?= python3

.PHONY: demo test lint verification

demo: .venv-demo/ready
	.venv-demo/bin/fepost demo

test: .venv-test/ready
	.venv-test/bin/pytest -n auto

lint: .venv-test/ready
	.venv-test/bin/ruff check .
	.venv-test/bin/ruff format --check .
	.venv-test/bin/mypy

verification: .venv-test/ready
	.venv-test/bin/python -m benchmarks.verification

.venv-demo/ready: pyproject.toml
	$(PYTHON) -m venv .venv-demo
	.venv-demo/bin/pip install --quiet -e .
	touch $@

.venv-test/ready: pyproject.toml
	$(PYTHON) -m venv .venv-test
	.venv-test/bin/pip install --quiet -e ".[test,lint]"
	touch $@
