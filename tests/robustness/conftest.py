from functools import cache

import pytest

from fepost.model import adapter

_entry_points = cache(adapter.entry_points)


@pytest.fixture(autouse=True)
def adapters_looked_up_once(monkeypatch):
    """The look-up takes longer than reading a sample, and these tests read hundreds."""
    monkeypatch.setattr(adapter, "entry_points", _entry_points)
