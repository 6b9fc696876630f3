"""fepost's own eigenvalue check against stored *BUCKLE runs of CalculiX."""

from benchmarks.verification.markdown import compared, section_of, table
from support.plate_meshes import reference_cases, reference_panel, solved

HEADER = "Panel", "CalculiX", "fepost", "Deviation", "Reference eta", "fepost's eta", "Deviation"


def section() -> str:
    rows, factors, etas = [], [], []
    for name, case in reference_cases().items():
        found, eta = solved(*reference_panel(name))
        if not found.is_converged:
            raise ValueError(f"{name} has not converged")
        factors.append(100 * (found.factor / case["factor"] - 1))
        etas.append(100 * (eta / case["eta_eigen"] - 1))
        rows.append(
            compared(f"`{name}`", case["factor"], found.factor) + compared("", case["eta_eigen"], eta, 3)[1:]
        )
    return section_of(
        "The eigenvalue check",
        f"Elastic buckling factors of {len(rows)} plane panels by "
        "[fepost's own method](../method/eigenvalue.md), against CalculiX 2.20 (`*BUCKLE`, S8R shells with a "
        "few S6). The panels and CalculiX's results are stored in `tests/data/eigenvalues.json`. Where the "
        "stress is not a linear field, fepost is given CalculiX's mesh and stresses; elsewhere it has ten "
        "elements across the outline's least extent.",
        f"The factors deviate by {min(factors):+.1f} to {max(factors):+.1f} %, where positive is unsafe; the "
        f"tests allow 7 %. eta (method B, yield stress 315) deviates by {min(etas):+.1f} to "
        f"{max(etas):+.1f} %; the tests allow 10 %. **The reference eta comes from a separate implementation "
        "of the same method, so it checks the coding and says nothing about collapse.**",
        table(HEADER, rows),
    )
