from dataclasses import replace

import numpy as np
import pytest

import fepost
from fepost.system.workers import in_order


def test_several_threads_give_exactly_what_one_does(nastran_hold):
    one, several = (fepost.check(nastran_hold, jobs=jobs).findings for jobs in (1, 3))
    assert several.basis == one.basis
    for name in ("panels", "stiffeners", "cells"):
        np.testing.assert_equal(getattr(several, name), getattr(one, name))
    np.testing.assert_equal(*(each.working.cases.read("rows", slice(None)) for each in (one, several)))


def test_a_refusal_in_a_thread_reaches_the_caller(nastran_hold):
    def refuse():
        raise fepost.InputError("cut short")

    with pytest.raises(fepost.InputError, match="cut short"):
        fepost.check(
            replace(
                nastran_hold, cases=(*nastran_hold.cases[:2], replace(nastran_hold.cases[2], read=refuse))
            ),
            jobs=2,
        )


def test_work_runs_no_further_ahead_than_the_threads():
    started = []
    results = in_order(lambda item: started.append(item) or item, range(100), 2)
    assert next(results) == 0
    results.close()
    assert len(started) <= 3
