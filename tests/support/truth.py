"""Scores what a check finds, with no job, against a truth that comes from the geometry.

    cd tests
    python -m support.truth webframe --picture webframe.png
    python -m support.truth double_bottom 3 --picture floors.png --groups FLOORS BOTTOM_LONGS

A truth lists `panels`, each with its `elements`, and `spans`, each with its `elements`, `length`, `profile`,
`ends` and `spacing`. Only spans of the role "stiffener" count, and None stands where opinions differ.
A member may also take its `optional` elements, and a length may be a range. Shells in neither list may be
divided in any way, but must be assessed.
"""

import argparse
import json
import os
from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

import fepost
from fepost.model import CaseResults, LoadCase
from fepost.results.account import State
from fepost.results.findings import Findings
from support.structures import FAMILIES, STRESS, structure

PANELS_EXACT, SPANS_RIGHT, AREA_ASSESSED = 0.99, 0.98, 0.99  # the targets
SHIPS = ("webframe", "craft", "floater")
PROFILES = {"FB": "flat", "T": "tee", "L": "angle"}
LENGTH_TOLERANCE, PROFILE_TOLERANCE, SPACING_TOLERANCE = 0.03, 0.03, 0.05


@dataclass(frozen=True)
class Miss:
    """A true member that was not found as it is. `cells` are positions in the result's mesh."""

    member: str
    group: str
    cells: np.ndarray
    fault: str
    detail: str = ""


@dataclass(frozen=True)
class Score:
    findings: Findings
    panels: int
    spans: int
    misses: list[Miss]

    @property
    def panels_exact(self):
        return self.panels - sum(miss.member == "panel" for miss in self.misses)

    @property
    def spans_right(self):
        return self.spans - sum(miss.member == "span" for miss in self.misses)

    @property
    def area_assessed(self):
        return self.findings.coverage

    @property
    def failures(self):
        """How many members fail."""
        return sum(int((table["status"] == "fail").sum()) for table in self.findings.members.values())

    @property
    def unsettled(self):
        """The entries of the account that are failed or open."""
        return self.findings.account.having(State.FAILED, State.OPEN)


def compressed(model, stress):
    """The model with one made-up load case: this compression in every direction, and no pressure."""
    shells, lines = len(model.shells), len(model.lines)
    results = CaseResults(
        np.tile([-stress, -stress, 0.0], (shells, 1)), np.full(lines, -stress), np.zeros(shells)
    )
    return replace(model, cases=(LoadCase("1", "made up", None, lambda: results),))


def ship(name, corpus):
    """The model and the truth of one of `SHIPS`, which lie beside the corpus."""
    folder = Path(corpus).parent / "faults" / "ships"
    if name == "floater":
        return compressed(fepost.read(folder / "real" / "floater.bdf.xz"), 20.0), {"panels": [], "spans": []}
    model = fepost.read(folder / f"{name}.inp.xz", folder / f"{name}.dat.xz")
    return model, json.loads((folder / f"{name}.truth.json").read_text())


def score(model, truth):
    """Check the model, and compare."""
    findings = fepost.check(model, yield_stress=315, jobs=1).findings
    mesh = findings.mesh
    order = np.argsort(mesh.element_id)
    spans = [span for span in truth["spans"] if span["role"] == "stiffener"]
    misses = []
    for member, true_ones, compare in (
        ("panel", truth["panels"], _panel_fault),
        ("span", spans, _span_fault),
    ):
        for true in true_ones:
            cells = order[np.searchsorted(mesh.element_id, true["elements"], sorter=order)]
            if fault := compare(findings, true, cells):
                misses.append(Miss(member, true["group"], cells, *fault))
    return Score(findings, len(truth["panels"]), len(spans), misses)


def score_structure(made):
    """The score of a generated structure, under a stress at which nothing should fail or be open."""
    return score(compressed(made.model, STRESS), made.truth)


def _elements_fault(mesh, owner, true, cells):
    found = np.unique(owner[cells])
    if found[-1] < 0:
        return "not found", ""
    if len(found) > 1:
        return "divided", f"among {found.tolist()}"
    is_extra = owner == found[0]
    is_extra[cells] = False
    is_extra[np.isin(mesh.element_id, true.get("optional", []))] = False
    return ("joined to more", f"{found[0]} has {is_extra.sum()} more elements") if is_extra.any() else None


def _panel_fault(findings, true, cells):
    return _elements_fault(findings.mesh, findings.mesh.panel_id, true, cells)


def _span_fault(findings, true, cells):
    mesh = findings.mesh
    if fault := _elements_fault(mesh, mesh.stiffener_id, true, cells):
        return fault
    at = np.flatnonzero(findings.stiffeners["stiffener"] == mesh.stiffener_id[cells[0]])[0]
    row = {name: column[at] for name, column in findings.stiffeners.items()}
    if np.isnan(row["utilisation"]):
        return "not assessed", row["reason"]
    kind, *sizes = true["profile"]
    found = [round(float(row[name]), 1) for name in ("hw", "tw", "bf", "tf")][: len(sizes)]
    if row["profile"] != PROFILES[kind] or not np.allclose(found, sizes, rtol=PROFILE_TOLERANCE):
        return "profile", f"{row['profile']} {found} for {true['profile']}"
    if not _is_near(row["span"], true["length"], LENGTH_TOLERANCE):
        return "length", f"{row['span']:.0f} for {np.round(true['length'])}"
    if true["ends"] and _fixity(row["ends"]) != _fixity(true["ends"]):
        return "ends", f"{row['ends']} for {true['ends']}"
    if true["spacing"] and not _is_near(row["b"], true["spacing"], SPACING_TOLERANCE):
        return "spacing", f"{row['b']:.0f} for {np.round(true['spacing'])}"
    return None


def _is_near(value, true, tolerance):
    """`true` is a number, or the least and the greatest that are right."""
    return np.min(true) * (1 - tolerance) <= value <= np.max(true) * (1 + tolerance)


def _fixity(ends):
    """The rule treats a bracketed end as it does one that runs on."""
    return "continuous" if ends.startswith("bracketed") else ends


def cell_centres(mesh):
    """The centre of each cell, in mm."""
    corners = np.vstack([mesh.shell_nodes[:, :4], mesh.line_nodes[:, [0, 1, 0, 1]]])
    return np.average(mesh.points[corners], 1, np.repeat((corners >= 0)[..., None], 3, 2)) * mesh.length_unit


def report(scored, examples=3, to_drawing=np.asarray):
    """The scores and all that is wrong, as text. `to_drawing` turns the places that it names."""
    findings, mesh = scored.findings, scored.findings.mesh
    centre = to_drawing(cell_centres(mesh))
    lines = [
        f"{len(mesh.shell_nodes):,} shells; panels exact {scored.panels_exact} of {scored.panels}; "
        f"spans right {scored.spans_right} of {scored.spans}; area assessed {scored.area_assessed:.1%}; "
        f"{scored.failures} members fail; {len(scored.unsettled)} entries failed or open"
    ]

    def place(cells):
        return (
            f"element {mesh.element_id[cells].min()} at {centre[cells].mean(0).round().astype(int).tolist()}"
        )

    def add(title, items):
        lines.append(f"\n{title}")
        for heading, texts in items.items():
            lines.append(f"  {len(texts)} x {heading}")
            lines.extend(f"      {text}" for text in texts[:examples])

    wrong, gaps, failing = defaultdict(list), defaultdict(list), defaultdict(list)
    for miss in scored.misses:
        wrong[f"{miss.member} of {miss.group}: {miss.fault}"].append(f"{place(miss.cells)} {miss.detail}")
    for kind, table in findings.members.items():
        owner = getattr(mesh, f"{kind}_id")
        for at in np.flatnonzero(table["status"] != "pass"):
            cells = np.flatnonzero(owner == table[kind][at])
            text = f"{kind} {table[kind][at]}, {place(cells) if len(cells) else 'no elements'}"
            heading = f"{kind} of {table['group'][at]}"
            if table["status"][at] == "fail":
                sizes = " x ".join(
                    f"{table[name][at]:.0f}" for name in ("a", "b", "t", "length") if name in table
                )
                text += f": {table['utilisation'][at]:.2f}, {sizes} {table['unmet'][at]}"
                failing[f"{heading}: {table['mode'][at]}"].append(text)
            else:
                gaps[f"{heading}: {table['reason'][at] or table['unmet'][at]}"].append(text)
    for title, items in (("Wrong", wrong), ("Members not assessed", gaps), ("Failures", failing)):
        if items:
            add(title, items)
    if findings.gaps:
        lines.append("\nElements not assessed")
    for gap in findings.gaps:
        first = np.flatnonzero(mesh.reason == mesh.reasons.index(gap.reason))[:1]
        lines.append(
            f"  {gap.area_share:.2%}, {gap.shells} shells, {gap.lines} lines, {place(first)}: {gap.reason}"
        )
    if scored.unsettled:
        lines.append("\nAccount")
    lines += [f"  {entry.state} {entry.id}: {entry.text}" for entry in scored.unsettled]
    return "\n".join(lines)


def draw(scored, path, groups=(), to_drawing=np.asarray, view=(1.0, -0.55, 0.45)):
    """Left: each member in its own colour. Right: wrong in red, not assessed in blue, failing in orange."""
    import pyvista as pv

    findings, mesh = scored.findings, scored.findings.mesh
    points, shells = to_drawing(mesh.points * mesh.length_unit), len(mesh.shell_nodes)
    palette = np.random.default_rng(0).uniform(90, 255, (997, 3))
    members = np.where(mesh.panel_id[:, None] > 0, palette[mesh.panel_id % 997], 255)
    members = np.where(mesh.stiffener_id[:, None] > 0, 0.5 * palette[mesh.stiffener_id % 997], members)
    faults = np.full((len(mesh), 3), 225.0)
    for kind, table in findings.members.items():
        faults[np.isin(getattr(mesh, f"{kind}_id"), table[kind][table["status"] == "fail"])] = 255, 160, 0
    faults[mesh.reason != 0] = 60, 110, 255
    for miss in scored.misses:
        faults[miss.cells] = 230, 30, 30
    shown = np.concatenate([mesh.groups[name] for name in groups]) if groups else np.arange(len(mesh))
    plates, bars = shown[shown < shells], shown[shown >= shells]
    surface = pv.PolyData.from_irregular_faces(
        points, [row[row >= 0] for row in mesh.shell_nodes[plates, :4]]
    )
    ends = np.insert(mesh.line_nodes[bars - shells, :2], 0, 2, axis=1)
    plotter = pv.Plotter(off_screen=True, shape=(1, 2), window_size=(2000, 1100))
    for column, colours in enumerate((members, faults)):
        plotter.subplot(0, column)
        style = {"rgb": True, "ambient": 0.45, "diffuse": 0.6, "copy_mesh": True}
        surface["colour"] = colours[plates].astype(np.uint8)
        plotter.add_mesh(surface, scalars="colour", show_edges=True, edge_opacity=0.2, **style)
        if len(bars):
            beams = pv.PolyData(points, lines=ends.ravel())
            beams.cell_data["colour"] = colours[bars].astype(np.uint8)
            plotter.add_mesh(beams, scalars="colour", line_width=3, **style)
        plotter.view_vector(view)
        plotter.enable_parallel_projection()
        plotter.reset_camera(bounds=surface.extract_cells(np.arange(len(plates))).bounds)
        plotter.camera.zoom(1.1)
    plotter.screenshot(path)
    plotter.close()


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("name", choices=(*SHIPS, *FAMILIES))
    parser.add_argument("seed", type=int, nargs="?", default=0, help="of a generated structure")
    parser.add_argument("--picture", type=Path, help="a PNG file to draw")
    parser.add_argument("--groups", nargs="+", default=(), help="draw these groups only")
    parser.add_argument("--view", nargs=3, type=float, default=(1.0, -0.55, 0.45), help="towards the eye")
    parser.add_argument("--examples", type=int, default=3, help="how many to list of each kind")
    given = parser.parse_args()
    if given.name in SHIPS:
        scored, to_drawing = score(*ship(given.name, os.environ["FEPOST_CORPUS"])), np.asarray
    else:
        made = structure(given.name, given.seed)
        scored, to_drawing = score_structure(made), made.to_drawing
    print(report(scored, given.examples, to_drawing))
    if given.picture:
        draw(scored, given.picture, given.groups, to_drawing, given.view)


if __name__ == "__main__":
    main()
