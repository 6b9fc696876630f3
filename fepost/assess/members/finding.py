"""All that is recognised in the mesh, before any load is applied."""

from dataclasses import dataclass

import numpy as np

from fepost.assess.members.membership import Membership
from fepost.job.plan import Plan, Structure
from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.model.geometry import norm
from fepost.panels.corrugations import find_corrugations
from fepost.panels.curved import Cylinders, fit_cylinders
from fepost.panels.members import Columns, PlateFields, Spans
from fepost.panels.openings import opening_fields
from fepost.panels.overrides import override_fields
from fepost.panels.pillars import find_pillars
from fepost.panels.reference import StressFitter, stress_fitter
from fepost.panels.shapes import idealise
from fepost.panels.side_shell import side_shell_fields
from fepost.panels.stiffeners import panel_parts, recognise
from fepost.panels.structure import Panels, Patches
from fepost.panels.topology import find_patches

CORRUGATIONS = (Structure.CORRUGATION, Structure.CORRUGATION_WITHOUT_STOOL)
COLUMNS = (Structure.PILLAR, Structure.STRUT, Structure.CROSS_TIE)


@dataclass(frozen=True, eq=False, kw_only=True)
class Survey:
    """`fields` stand in for the rectangles of the panels that are `is_replaced`. The rest is per panel."""

    patches: Patches
    panels: Panels
    spans: Spans
    fitter: StressFitter
    cylinders: Cylinders
    fields: tuple[PlateFields, ...]
    columns: tuple[Columns, ...]
    in_panel: Membership  # of cells
    in_span: Membership
    part: Ints  # Part
    structure: Ints  # Structure
    is_replaced: Bools
    is_resized: Bools

    @property
    def warnings(self) -> list[str]:
        parts = (self.patches, self.spans, self.cylinders, *self.fields, *self.columns)
        return [text for part in parts for text in part.warnings]  # type: ignore[attr-defined]


def cell_sizes(model: Model) -> Floats:
    """Each shell's area, then each line element's length."""
    start, end = (model.nodes.xyz.take(nodes, axis=0) for nodes in model.lines.nodes[:, :2].T)
    return np.append(model.geometry.area, norm(end - start))


def survey(model: Model, plan: Plan) -> Survey:
    """Find the panels, stiffeners and columns, and the plates that the rule checks for each panel."""
    given, settings = plan.assignments, plan.finding
    patches = find_patches(model, settings, region=plan.region, boundary_edges=plan.boundary_edges)
    is_column = np.isin(given.structure, COLUMNS)
    is_primary = is_column | np.isin(given.structure, (Structure.PRIMARY_MEMBER, Structure.BRACKET))
    patches, spans = recognise(model, patches, settings, given=given.profiles, primary=is_primary)
    panels = idealise(model, patches, settings)
    size = cell_sizes(model)
    in_panel = Membership(np.append(patches.of_shell, np.full(len(model.lines), -1)), size, len(patches))
    structure = np.maximum(in_panel.prevailing(given.structure), Structure.ORDINARY)

    a, b = in_panel.highest(given.panel_a), in_panel.highest(given.panel_b)
    is_resized = np.isfinite(a) & np.isfinite(b)
    corrugations = find_corrugations(
        model, patches, panels, settings, declared=np.isin(structure, CORRUGATIONS), barred=is_resized
    )
    # With no word from the user, the corrugation with the lower allowable.
    structure[corrugations.is_part & ~np.isin(structure, CORRUGATIONS)] = Structure.CORRUGATION_WITHOUT_STOOL
    fields = [override_fields(model, patches, panels, a, b), corrugations.fields]
    is_side_shell = (structure == Structure.SINGLE_SIDE_SHELL) & ~_replaced(fields)
    fields.append(side_shell_fields(model, patches, panels, is_side_shell))
    fields.append(
        opening_fields(
            model,
            patches,
            panels,
            spans,
            declared_a=in_panel.highest_given(given.opening_a),
            declared_b=in_panel.highest_given(given.opening_b),
            declared_reinforced=in_panel.all(given.opening_reinforced),
            barred=_replaced(fields),
        )
    )
    return Survey(
        patches=patches,
        panels=panels,
        spans=spans,
        fitter=stress_fitter(model, patches, panels),
        cylinders=fit_cylinders(model, patches, panels),
        fields=tuple(fields),
        columns=(find_pillars(model, patches, spans, settings, declared=is_column), corrugations.columns),
        in_panel=in_panel,
        in_span=Membership(spans.of_cell, size, len(spans)),
        part=panel_parts(model, patches, panels, spans),
        structure=structure,
        is_replaced=_replaced(fields),
        is_resized=is_resized,
    )


def _replaced(fields: list[PlateFields]) -> Bools:
    is_replaced = np.any([each.panel_reason != 0 for each in fields], axis=0)
    for each in fields:
        is_replaced[each.rectangles.panel] = True
    return np.asarray(is_replaced)
