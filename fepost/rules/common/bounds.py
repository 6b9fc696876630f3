"""Bounds that no rule book prints: they keep the arithmetic and the results finite."""

ETA_CAP = 99.0  # so that every file format and colour map can hold the results
HIGHEST_STRESS = 1e9  # MPa; any member is at the cap of eta long before this
LOWEST_PSI = -1e12  # every reduction factor has reached 1 long before this
TINY = 1e-60  # added to a divisor that is 0 without load
