"""From a model to its patches."""

import numpy as np

from fepost.model import Model
from fepost.model.arrays import Ints
from fepost.panels.graph import marked
from fepost.panels.settings import FindingSettings
from fepost.panels.structure import MeshEdges, Patches, Support
from fepost.panels.topology.division import divide, plain_supports
from fepost.panels.topology.edges import EdgeTable, Hinges, find_hinges
from fepost.panels.topology.lines import edges_under, lines_on_edges
from fepost.panels.topology.loops import trace_outline
from fepost.panels.topology.measures import measure_patches
from fepost.panels.topology.messages import REASONS, Reason, about
from fepost.panels.topology.nodes import JoinedNodes, join_nodes
from fepost.panels.topology.restraints import restrained_supports
from fepost.panels.topology.screening import screen_shells, shell_corners
from fepost.panels.topology.seams import conforming_table, find_landings, idle_tie_warnings, tied_vertices
from fepost.panels.topology.snipes import outline_halves, slit_hinges

_FOLDED_FLAT = 179.0  # degrees


def find_patches(
    model: Model,
    settings: FindingSettings,
    *,
    region: Ints | None = None,
    boundary_edges: Ints | None = None,
) -> Patches:
    """The connected sets of shells between supports, in a model in mm, numbered by their lowest element.

    `region` is a label per shell and `boundary_edges` (n, 2) holds pairs of node positions. An edge between
    unlike labels, or listed, ends a patch; it is `Support.DECLARED` unless structure supports it anyway.
    """
    distance = settings.merge_distance
    joined = join_nodes(model, distance)
    corners = shell_corners(model, joined)
    shell_reason, screening_warnings = screen_shells(model, joined, corners, distance)
    is_kept = shell_reason == Reason.NONE
    tied = tied_vertices(model, joined, corners)
    table, seam_warnings = conforming_table(
        model, joined, EdgeTable.of_shells(corners, is_kept), tied, distance
    )
    hinges = find_hinges(table, model.geometry.normal)
    landings = find_landings(model, joined, table, corners, settings)
    line, line_edge, line_warnings = lines_on_edges(model, joined, table, tied, settings.dummy_area)
    declared, declared_warnings = _declared_edges(model, joined, table, hinges, region, boundary_edges)

    support = plain_supports(table, hinges, line_edge, landings.standing, declared, settings)
    division = divide(model, table, hinges, support, settings)
    found = measure_patches(model, division, is_kept, settings.warp_angle)
    in_curve = np.append(found.is_curved, False)[found.of_shell]
    support = restrained_supports(model, joined, table, corners, division.support, in_curve, settings)
    slits = slit_hinges(hinges, support, found.of_shell)
    halves = np.flatnonzero(outline_halves(table, hinges, support, slits))
    overlapping = np.concatenate([_overlapping_shells(table, hinges), landings.lapped])
    idle = hinges.shell_a[slits[support[hinges.edge[slits]] == Support.DECLARED]]
    del hinges  # tracing the outline is where memory peaks
    outline, is_sound = trace_outline(
        model.nodes.xyz, table, halves, support, found.of_shell, found.shell_sign, found.normal
    )

    reason = np.where(is_sound, Reason.NONE, Reason.TANGLED)
    reason[found.is_wrapped] = Reason.CLOSED
    reason[found.of_shell[overlapping]] = Reason.OVERLAP
    warnings = (
        *joined.warnings,
        *screening_warnings,
        *about(model, model.shells, overlapping, "Panels are not assessed where plating overlaps, at shells"),
        *seam_warnings,
        *landings.warnings,
        *idle_tie_warnings(model, joined, table, landings),
        *line_warnings,
        *declared_warnings,
        *about(
            model, model.shells, idle, "A declared boundary stops inside a panel and is ignored, at shells"
        ),
    )
    return Patches(
        of_shell=found.of_shell,
        shell_reason=shell_reason,
        shell_sign=found.shell_sign,
        node_root=joined.root,
        area=found.area,
        centroid=found.centroid,
        normal=found.normal,
        is_curved=found.is_curved,
        reason=reason,
        reasons=REASONS,
        outline=outline,
        warnings=warnings,
        edges=MeshEdges(table.nodes, table.first, table.shell, line, line_edge, division.gaps),
    )


def _declared_edges(
    model: Model,
    joined: JoinedNodes,
    table: EdgeTable,
    hinges: Hinges,
    region: Ints | None,
    boundary_edges: Ints | None,
) -> tuple[Ints, list[str]]:
    declared, warnings = np.empty(0, np.intp), []
    if region is not None:
        declared = hinges.edge[region[hinges.shell_a] != region[hinges.shell_b]]
    if boundary_edges is not None and len(boundary_edges):
        start, end = joined.root[boundary_edges].T
        edge, whole = edges_under(model, joined, table, start, end)
        declared = np.concatenate([declared, edge[whole]])
        if missed := len(edge) - len(whole):
            warnings.append(
                f"{missed} of {len(edge)} declared boundary edges are no shell edges and are ignored."
            )
    return declared, warnings


def _overlapping_shells(table: EdgeTable, hinges: Hinges) -> Ints:
    """All the shells at an edge where one lies on another, for there a support may only seem to be."""
    edges = hinges.edge[hinges.angle > _FOLDED_FLAT]
    return table.shell[marked(len(table), edges)[table.edge]] if len(edges) else edges
