"""The clauses that recorded steps cite: those of UR S35, and BKI's for what S35 lacks."""

CAPACITY = "S35 Sec.5, 2.2.1"
CASES = "S35 Sec.5, Table 3"
CURVED = "S35 Sec.5, 2.2.6"
CORRUGATIONS = "S35 Sec.5, 3.1"
ACCEPTANCE = "S35 Sec.1, 3"
OVERALL = "S35 Sec.5, 2.1"
STIFFENERS = "S35 Sec.5, 2.3"
SLENDERNESS = "S35 Sec.2"
REFERENCE_STRESSES = "S35 App.1"
PILLARS = "BKI Sec.3 F.5.3.1"
U_STIFFENERS = "BKI Sec.3 F.5.2.5"
ADDED = "not in the rule"

IN_BKI = {
    CAPACITY: "BKI Sec.3 F.5.2.2.1",
    CASES: "BKI Sec.3 Table 3.12",
    CURVED: "BKI Sec.3 F.5.2.2.4",
    CORRUGATIONS: "BKI Sec.3 F.5.3.2",
    ACCEPTANCE: "BKI Sec.3 F.1.3.9 to 11",
    OVERALL: "BKI Sec.3 F.5.2.1",
    STIFFENERS: "BKI Sec.3 F.5.2.3",
    SLENDERNESS: "BKI Sec.3 F.2",
    REFERENCE_STRESSES: "BKI Sec.3 F.6",
}
