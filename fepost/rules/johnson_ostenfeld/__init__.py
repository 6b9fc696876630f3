"""Rule sets that correct an elastic buckling stress for plasticity after Johnson and Ostenfeld."""

from fepost.rules.johnson_ostenfeld.rule_sets import HATCH_S21, KR_HSLC

__all__ = ["HATCH_S21", "KR_HSLC"]
