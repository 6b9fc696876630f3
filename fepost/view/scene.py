"""The scene of utilisation.png: all that it shows, as plain data that can be handed to another process."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints
from fepost.results import wording
from fepost.results.colours import PALETTE, colour_band, rgb_bytes
from fepost.results.findings import Findings, Status
from fepost.results.lookup import pick
from fepost.results.member_list import MemberList
from fepost.view.camera import Pose, view_points
from fepost.view.faces import merged_faces, own_points, shell_corners
from fepost.view.figure import Figure, unit_box

_WORST = 10
_LABELS = 3
_MAX_SHELLS = 50_000  # beyond, a plain panel is drawn as one face
_VIEW_SAMPLE = 50_000
_MAX_OUTLINED = 40_000  # with more panels each is a few pixels wide, and its outline would cover it


@dataclass(frozen=True, eq=False, kw_only=True)
class Scene:
    """The model from above, from below and seen through, with the text round it."""

    views: tuple[tuple[Figure, Pose], ...]
    labels: dict[str, Floats]  # the place of each of the worst members
    verdict: Status
    title: str
    subtitle: str
    footnote: str


def _label(kind: str, name: str, utilisation: float, **_: object) -> str:
    return f"{kind.capitalize()} {name}: {wording.utilisation_text(utilisation)}"


def build_scene(findings: Findings) -> Scene:
    """The scene of a mesh that has at least one shell."""
    mesh, members = findings.mesh, MemberList(findings)
    count, ends = len(mesh.shell_nodes), mesh.line_nodes[:, :2]
    corners, faces = (
        merged_faces(mesh)[:2] if count > _MAX_SHELLS else (shell_corners(mesh), np.arange(count))
    )

    chosen, caption = members.assessed[: np.count_nonzero(members.utilisation > 1)], "failing members"
    if not len(chosen):
        chosen, caption = members.assessed[:_WORST], "highest utilisations"
    kind, cells = np.nonzero(np.isin(members.of_cell, chosen))
    member = members.of_cell[kind, cells]
    is_chosen = np.bincount(cells, minlength=len(mesh)) > 0

    worst = members.worst_of_cell()
    utilisation = pick(members.utilisation, worst)
    band = colour_band(utilisation, members.status_of_cell(worst))
    # A stiffener that passes lies on an outline, and would only clutter the plating.
    is_gap = findings.account.is_open
    lines = np.flatnonzero((is_chosen | is_gap | (mesh.pillar_id >= 0))[count:])

    used = own_points(mesh.points, np.append(corners, ends[lines]))[0]
    centre, size = unit_box(used)
    points = (mesh.points - centre) / size

    def centroids(cells: Ints) -> Floats:
        is_shell, found = cells < count, np.empty((len(cells), 3))
        found[is_shell] = points[shell_corners(mesh, cells[is_shell])].mean(axis=1)
        found[~is_shell] = points[ends[cells[~is_shell] - count]].mean(axis=1)
        return found

    def figure(is_shown: Bools, outline: Ints, ghost: Ints, dotted: Ints) -> Figure:
        solid, bold = is_shown[faces], lines[is_shown[count + lines]]
        return Figure(
            points=points,
            corners=corners[solid],
            lines=ends[bold],
            dots=centroids(dotted),
            rgb=rgb_bytes(PALETTE)[band[np.concatenate([faces[solid], count + bold, dotted])]],
            is_bold=np.ones(len(bold), bool),
            outline=outline,
            ghost=ghost,
        )

    outlined = slice(None if len(findings.panels["panel"]) <= _MAX_OUTLINED else 0)
    outline, outline_panel = mesh.outline[outlined], mesh.outline_panel_id[outlined]
    whole = figure(np.ones(len(mesh), bool), outline, ghost=outline[:0], dotted=cells[:0])
    see_through = figure(
        is_chosen,
        outline[np.isin(outline_panel, mesh.panel_id[cells[kind == 0]])],
        ghost=np.vstack([outline, whole.lines]) if len(outline) else whole.corners,
        dotted=cells[np.unique(member, return_index=True)[1]],  # a dot shows what is under a pixel wide
    )
    sample = np.arange(0, count, count // _VIEW_SAMPLE + 1)
    above, below = view_points(centroids(sample), mesh.area[sample], (used - centre) / size)
    caption = f"See-through: {caption}" if len(chosen) else "See-through"
    return Scene(
        views=((whole, above), (whole, below), (see_through, above._replace(caption=caption))),
        labels={
            _label(**members.row(each)): centroids(cells[member == each]).mean(axis=0)
            for each in chosen[:_LABELS]
            if each in member
        },
        verdict=findings.verdict,
        title=wording.verdict_text(findings),
        subtitle=wording.printable(f"{wording.basis_text(findings)}; {wording.coverage_text(findings)}"),
        footnote=_footnote(findings),
    )


def _footnote(findings: Findings) -> str:
    parts = [Path(name).name for name in findings.basis.files[:1]]
    if len(findings.mesh.line_nodes):
        parts.append("Beam stiffeners are drawn where they fail, are among the highest or are not assessed")
    if findings.basis.warnings:
        parts.append(wording.counted(len(findings.basis.warnings), "warning"))
    return ". ".join([*parts, "See summary.txt for the assumptions."])
