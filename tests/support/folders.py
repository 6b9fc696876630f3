"""Aids for the tests of what a run leaves on the disk."""

import pytest


def contents(folder):
    """Everything below `folder`, hidden or not: a file's bytes, or None for a folder."""
    return {
        path.relative_to(folder).as_posix(): path.read_bytes() if path.is_file() else None
        for path in folder.rglob("*")
    }


def link(make, source, name):
    try:
        make(source, name)
    except OSError:
        pytest.skip("this user or disk cannot make links")
    return name
