"""All that the picture shows, as plain data that can be handed to another process."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from fepost.model.arrays import Floats, Ints
from fepost.results import wording
from fepost.results.colours import colour_band
from fepost.results.findings import Findings, ResultMesh, Status, forbids_pass
from fepost.results.lookup import rows_of
from fepost.results.member_names import member_name
from fepost.view.camera import ViewPoint, view_points
from fepost.view.faces import merged_faces

_WORST = 10
_LABELS = 3
_MAX_SHELLS = 50_000  # beyond, a plain panel is drawn as one face
_VIEW_SAMPLE = 50_000
_MAX_OUTLINED = 40_000  # with more panels each is a few pixels wide, and its outline would cover it


@dataclass(frozen=True, eq=False, kw_only=True)
class Scene:
    """Faces by their corners, in a unit box. `singled_out` faces stay solid in the see-through view."""

    points: Floats
    corners: Ints  # (n, 4); a triangle repeats its first corner
    band: Ints  # position in `PALETTE`
    outline: Ints
    lines: Ints  # (n, 2); the line elements that are drawn
    line_band: Ints
    singled_out: Ints
    singled_out_lines: Ints
    singled_out_outline: Ints
    singled_out_caption: str
    dots: Floats  # a point of each such member, which shows even if it is under a pixel wide
    dot_band: Ints
    labels: dict[str, Floats]
    views: tuple[ViewPoint, ViewPoint]
    verdict: Status
    title: str
    subtitle: str
    footnote: str


class _Members:
    """The member tables laid end to end. `of_cell` is (kinds, cells); its -1 picks a closing NaN."""

    def __init__(self, findings: Findings) -> None:
        tables = findings.members
        sizes = [len(table[kind]) for kind, table in tables.items()]
        self._kind = np.repeat(list(tables), sizes)
        self._id = np.concatenate([table[kind] for kind, table in tables.items()])
        self.utilisation = np.concatenate([*(table["utilisation"] for table in tables.values()), [np.nan]])
        known = np.count_nonzero(~np.isnan(self.utilisation))
        self.worst_first = np.argsort(-self.utilisation, kind="stable")[:known]
        rows = np.array(
            [rows_of(table[kind], getattr(findings.mesh, f"{kind}_id")) for kind, table in tables.items()]
        )
        self.of_cell = np.where(rows < 0, -1, rows + np.cumsum([0, *sizes[:-1]])[:, None])

    def label(self, member: int) -> str:
        kind = str(self._kind[member])
        name = member_name(kind, self._id[member])
        return f"{kind.capitalize()} {name}: {wording.utilisation_text(self.utilisation[member])}"


def shell_corners(mesh: ResultMesh, shells: Ints | slice = slice(None)) -> Ints:
    """(n, 4); a triangle repeats its first corner."""
    nodes = mesh.shell_nodes[shells, :4]
    return np.where(nodes < 0, nodes[:, :1], nodes)


def unit_box(points: Floats) -> tuple[Floats, float]:
    """Centre and size. Graphics work in single precision, which a model far from the origin would exhaust."""
    return (points.min(axis=0) + points.max(axis=0)) / 2, float(np.ptp(points, axis=0).max()) or 1.0


def build_scene(findings: Findings) -> Scene:
    """The scene of a mesh that has at least one shell."""
    mesh, members = findings.mesh, _Members(findings)
    count, ends = len(mesh.shell_nodes), mesh.line_nodes[:, :2]
    corners, faces = (
        merged_faces(mesh)[:2] if count > _MAX_SHELLS else (shell_corners(mesh), np.arange(count))
    )

    chosen, caption = members.worst_first[: np.count_nonzero(members.utilisation > 1)], "failing members"
    if not len(chosen):
        chosen, caption = members.worst_first[:_WORST], "highest utilisations"
    kind, cells = np.nonzero(np.isin(members.of_cell, chosen))
    member = members.of_cell[kind, cells]
    is_chosen = np.bincount(cells, minlength=len(mesh)) > 0

    utilisation = np.where(mesh.reason == 0, np.fmax.reduce(members.utilisation[members.of_cell]), np.nan)
    band = colour_band(utilisation, np.where(utilisation > 1, Status.FAIL, Status.PASS))
    # A stiffener that passes lies on an outline, and would only clutter the plating.
    is_gap = np.array([forbids_pass(reason) for reason in mesh.reasons])[mesh.reason]
    lines = np.flatnonzero((is_chosen | is_gap | (mesh.pillar_id >= 0))[count:])

    used = mesh.points[np.flatnonzero(np.bincount(np.append(corners, ends[lines])))]
    centre, size = unit_box(used)
    points = (mesh.points - centre) / size

    def centroids(cells: Ints) -> Floats:
        is_shell, found = cells < count, np.empty((len(cells), 3))
        found[is_shell] = points[shell_corners(mesh, cells[is_shell])].mean(axis=1)
        found[~is_shell] = points[ends[cells[~is_shell] - count]].mean(axis=1)
        return found

    sample = np.arange(0, count, count // _VIEW_SAMPLE + 1)
    dotted = cells[np.unique(member, return_index=True)[1]]
    outlined = slice(None if len(findings.panels["panel"]) <= _MAX_OUTLINED else 0)
    outline, outline_panel = mesh.outline[outlined], mesh.outline_panel_id[outlined]
    return Scene(
        points=points,
        corners=corners,
        band=band[faces],
        outline=outline,
        lines=ends[lines],
        line_band=band[count + lines],
        singled_out=np.flatnonzero(is_chosen[faces]),
        singled_out_lines=np.flatnonzero(is_chosen[count + lines]),
        dots=centroids(dotted),
        dot_band=band[dotted],
        singled_out_outline=outline[np.isin(outline_panel, mesh.panel_id[cells[kind == 0]])],
        singled_out_caption=f"See-through: {caption}" if len(chosen) else "See-through",
        labels={
            members.label(each): centroids(cells[member == each]).mean(axis=0)
            for each in chosen[:_LABELS]
            if each in member
        },
        views=view_points(centroids(sample), mesh.area[sample], (used - centre) / size),
        verdict=findings.verdict,
        title=wording.verdict_text(findings),
        subtitle=wording.printable(f"{wording.basis_text(findings)}; {wording.coverage_text(findings)}"),
        footnote=wording.printable(_footnote(findings)),
    )


def _footnote(findings: Findings) -> str:
    parts = [Path(name).name for name in findings.basis.files[:1]]
    if len(findings.mesh.line_nodes):
        parts.append("Beam stiffeners are drawn where they fail, are among the highest or are not assessed")
    if findings.basis.warnings:
        parts.append(wording.counted(len(findings.basis.warnings), "warning"))
    return ". ".join([*parts, "See summary.txt for the assumptions."])
