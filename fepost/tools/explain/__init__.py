"""One member's calculation, retraced from the stored inputs through the rule set that made it."""

from fepost.tools.explain.member import explain_member
from fepost.tools.explain.sheet import Sheet

__all__ = ["Sheet", "explain_member"]
