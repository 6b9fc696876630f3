"""Whole checks of solved models: one girder on several meshes, and one hold from two solvers."""

from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np

import fepost
from benchmarks.verification.markdown import compared, deviation, section_of, table
from fepost.tools.compare.comparison import compare_findings
from fepost_samples import hold_files, nastran_hold_files
from fepost_samples.builder import Builder
from fepost_samples.calculix import deck_text, solve
from fepost_samples.structure import LoadCase, Plating, Structure

SIDE, BAY, BAYS, THICKNESS, FORCE = 800.0, 1600.0, 3, 10.0, 400e3
DENSITIES, FINEST = (2, 4, 8), 16


def convergence(ccx: str, folder: Path) -> str:
    reference = _middle_bay(ccx, folder, FINEST, triangles=False)
    rows = [
        [f"S4, {FINEST} across (reference)", *(text for each in reference for text in (f"{each:.4f}", ""))]
    ]
    for triangles in (False, True):
        for across in DENSITIES:
            pairs = zip(reference, _middle_bay(ccx, folder, across, triangles), strict=True)
            cells = (text for pair in pairs for text in (f"{pair[1]:.4f}", deviation(*pair)))
            rows.append([f"{'S3' if triangles else 'S4'}, {across} across", *cells])
    return section_of(
        "Mesh convergence",
        f"A cantilever box girder {SIDE:g} x {SIDE:g} x {THICKNESS:g} of AH32, with {BAYS} bays of {BAY:g} "
        f"between diaphragms and {FORCE / 1000:g} kN at its tip, is solved by CalculiX on each mesh and "
        "checked with the defaults. The figures are utilisations in the middle bay: of the compressed "
        "flange, and of the worse web, which is in bending and shear. A negative deviation is on the "
        "unsafe side.",
        table(("Mesh", "Flange", "Deviation", "Web", "Deviation"), rows),
    )


def _girder(across: int, triangles: bool) -> Structure:
    groups = "BOTTOM", "WEB", "TOP", "WEB"
    builder = Builder(dict.fromkeys((*groups, "DIAPHRAGM"), Plating(THICKNESS)), {}, triangles=triangles)
    ring = [(0, 0), (SIDE, 0), (SIDE, SIDE), (0, SIDE)]
    for aft, fore in pairwise(BAY * np.arange(BAYS + 1)):
        for group, (p, q) in zip(groups, pairwise([*ring, ring[0]]), strict=True):
            corners = [(aft, *p), (fore, *p), (fore, *q), (aft, *q)]
            builder.quadrilateral(group, corners, round(across * BAY / SIDE), across)
        builder.quadrilateral("DIAPHRAGM", [(fore, *p) for p in ring], across, across)
    mesh = builder.finish("Box girder")
    x, y, z = mesh.points.T
    share = (np.isclose(x, BAYS * BAY) & np.isin(y, (0, SIDE))) * np.where(np.isin(z, (0, SIDE)), 0.5, 1)
    forces = np.zeros((len(x), 6))
    forces[:, 2] = -FORCE * share / share.sum()
    supports = dict.fromkeys(mesh.nodes_on(0, 0), (1, 2, 3))
    return replace(mesh, supports=supports, cases=[LoadCase("Tip load", forces, np.zeros(len(mesh.shells)))])


def _middle_bay(ccx: str, folder: Path, across: int, triangles: bool) -> list[float]:
    deck = folder / "girder.inp"
    deck.write_text(deck_text(_girder(across, triangles), plastic=False))
    panels = fepost.check(deck, solve(deck, ccx), yield_stress=315).findings.panels
    is_middle = np.abs(panels["x"] - BAYS * BAY / 2) < 1
    return [panels["utilisation"][is_middle & (panels["group"] == name)].max() for name in ("BOTTOM", "WEB")]


def solvers() -> str:
    runs = fepost.check(*hold_files()).findings, fepost.check(*nastran_hold_files()).findings
    found = compare_findings(*runs).table
    rows, spread = [], []
    for kind in ("panel", "stiffener"):
        both = (found["utilisation_before"], found["utilisation_after"])
        chosen = (found["member"] == kind) & ~(np.isnan(both[0]) & np.isnan(both[1]))
        if set(found["match"][chosen]) != {"same"}:
            raise ValueError(f"the two holds do not have the same {kind}s")
        first, second = (each[chosen] for each in both)
        gap = np.abs(second - first)
        rows.append(compared(f"Highest {kind} utilisation", first.max(), second.max()))
        rows.append(compared(f"The {kind} that differs most", first[gap.argmax()], second[gap.argmax()]))
        spread.append(
            [
                f"{len(gap)} {kind}s",
                f"{100 * np.sqrt((gap**2).sum() / (first**2).sum()):.1f} %",
                f"{np.median(gap):.3f}",
                f"{gap[np.maximum(first, second) > 0.8].max():.3f}",
                f"{(first > 1).sum()} and {(second > 1).sum()}",
            ]
        )
    return section_of(
        "CalculiX against MYSTRAN",
        "The [sample hold](../start/samples.md) as a CalculiX and as a Nastran deck, with the shipped "
        "results of ccx and of MYSTRAN 18, paired as by [`fepost compare`](../how-to/compare.md). Neither is "
        "exact: their shell and beam elements differ and the mesh is coarse.",
        table(("Utilisation", "CalculiX", "MYSTRAN", "Deviation"), rows),
        table(
            (
                "Assessed",
                "RMS difference over RMS value",
                "Median difference",
                "Largest above 0.8",
                "Failing",
            ),
            spread,
        ),
    )
