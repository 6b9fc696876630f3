"""The clauses that recorded steps cite."""

CAPACITY = "S35 Sec.5, 2.2.1"
CASES = "S35 Sec.5, Table 3"
ACCEPTANCE = "S35 Sec.1, 3"
ADDED = "not in the rule"
