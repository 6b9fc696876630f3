"""A short run of the fuzzer in `support.fuzzing`."""

import pytest

from support.fuzzing import TARGETS, faults


@pytest.mark.parametrize("target", TARGETS)
def test_mutations_end_in_a_refusal_or_a_sound_result(tmp_path, target):
    for seed, error in faults(target, tmp_path, range(8)):
        raise AssertionError(f"seed {seed}") from error
