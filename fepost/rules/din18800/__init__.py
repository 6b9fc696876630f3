"""Two rule books whose buckling method derives from DIN 18800. docs/method/din18800.md describes both.

>>> HATCH_S21A.safety_factor, HATCH_S21A.configured("other", {}).safety_factor
(1.25, 1.1)
"""

from fepost.rules.din18800.books import HATCH, NAVAL
from fepost.rules.din18800.rule_set import Din18800
from fepost.rules.din18800.transverse import check_transverse

BKI_NAVAL = Din18800(NAVAL)
HATCH_S21A = Din18800(HATCH)

__all__ = ["BKI_NAVAL", "HATCH_S21A", "check_transverse"]
