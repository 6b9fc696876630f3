"""One member's calculation, retraced from the stored inputs through the rule set that made it."""

from fepost.assess.explain.member import explain_member
from fepost.assess.explain.sheet import Sheet

__all__ = ["Sheet", "explain_member"]
