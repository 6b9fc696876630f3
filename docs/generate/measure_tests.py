"""Runs tests/rules, and records for each clause's function the file with the most tests that reach it."""

import json
import sys
import threading
from collections import Counter, defaultdict
from collections.abc import Iterator
from inspect import unwrap
from types import CodeType

import pytest
from clause_page import REACHED, TESTS, clauses


class Recorder:
    """A pytest plugin that counts, by file, the tests during which each piece of code is called."""

    def __init__(self) -> None:
        self.files: dict[CodeType, Counter[str]] = defaultdict(Counter)

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_protocol(self, item: pytest.Item) -> Iterator[None]:
        called: set[CodeType] = set()
        for install in (sys.setprofile, threading.setprofile):
            install(lambda frame, *_: called.add(frame.f_code))
        outcome = yield
        for install in (sys.setprofile, threading.setprofile):
            install(None)
        for each in called:
            self.files[each][item.path.relative_to(TESTS).as_posix()] += 1
        return outcome


def main() -> None:
    recorder = Recorder()
    if pytest.main(["-q", str(TESTS)], plugins=[recorder]):
        sys.exit("Nothing is recorded: a test failed.")
    files = {each.name: recorder.files[unwrap(each.function).__code__] for each in clauses()}
    reached = {name: counts.most_common(1)[0][0] for name, counts in files.items() if counts}
    REACHED.write_text(json.dumps(reached, indent=0, sort_keys=True) + "\n", encoding="utf-8")
    print(f"Wrote {REACHED}. No test reaches: {', '.join(sorted(set(files) - set(reached))) or 'none'}.")


if __name__ == "__main__":
    main()
