"""The facts about a case's loads, in words and figures."""

from dataclasses import dataclass

import numpy as np

from fepost.assess.loads.effects import Effect, Effects
from fepost.assess.members.subject import Subject
from fepost.model import Fact, FactKind, Load
from fepost.model.arrays import Floats, Ints
from fepost.model.geometry import norm
from fepost.panels.graph import marked, total_by
from fepost.results.wording import counted, listed

_SLIGHT_KPA = 1.0  # about the weight of the plating
_BY_PRESSURE = (
    "Give those panels a pressure that bends them as much, with [[pressure]] in the job; "
    "or check them by hand for this load."
)
_BY_HAND = "Check it by hand for compression with bending."


@dataclass(frozen=True, eq=False)
class Statements:
    """Words the facts of one solved `case`."""

    subject: Subject
    effects: Effects
    case: str

    def _fact(self, kind: str, load: Load, text: str, remedy: str = "", cells: Ints | None = None) -> Fact:
        # The account keeps one text for all the cases that a load acts in.
        case = f" (figures of case {self.case})" if len(self.subject.members.model.cases) > 1 else ""
        name = load.name if load.cards else f"A {load.name}"
        return Fact(kind, load.name, f"{name} {text}{case}.", remedy, load.cards, cells)

    def unknown(self, load: Load) -> Fact:
        remedy = "Mend the load, or give the pressure with [[pressure]] in the job."
        return self._fact(FactKind.UNREAD_LOAD, load, "has a size that is no number", remedy)

    def own_weight(self, load: Load, g: float) -> Fact:
        kpa = 1e3 * norm(load.tractions[1]).max(initial=0)
        text = f"is the structure's own weight: at most that of steel at {g:.2g} g, and {kpa:.2g} kPa"
        return self._fact(FactKind.LOAD_WITHOUT_BENDING, load, text)

    def spread(self, load: Load, effect: Effect) -> Fact:
        """Of a load that leaves no member with material bending unseen."""
        kpa = 1e3 * abs(effect.mean)
        highest, unseen = kpa.max(initial=0), max(each.max(initial=0) for each in effect.unseen.values())
        if highest < _SLIGHT_KPA:
            text = f"is slight: at most {highest:.2g} kPa, and {100 * unseen:.1f} % of a strength in bending"
            if highest < 1e-3 and unseen < 1e-4:
                text = "acts in the plane of the plating or on its supports, and gives 0 kPa"
            return self._fact(FactKind.LOAD_WITHOUT_BENDING, load, text)
        kpa = kpa[kpa > 1e-3 * highest]
        sizes = " to ".join(dict.fromkeys(f"{each:,.1f}" for each in (kpa.min(), highest)))
        return self._fact(FactKind.PRESSURE, load, f"amounts to {sizes} kPa on {counted(len(kpa), 'panel')}")

    def concentrated(self, load: Load, given: Floats | None, members: dict[str, Ints], whole: Effect) -> Fact:
        """Of a load, with the `given` pressure, whose bending of these `members` no check sees."""
        shares = {kind: whole.unseen[kind][rows] for kind, rows in members.items() if len(rows)}
        kind = max(shares, key=lambda each: shares[each].max())
        worst = members[kind][[shares[kind].argmax()]]
        bent = listed([counted(len(members[each]), each) for each in shares])
        text = (
            f"bends {bent} more than the check allows for, by up to {100 * shares[kind].max():.0f} % of the "
            f"strength: {self._where(load, given, self._cells({kind: worst}))}"
        )
        remedy = _BY_HAND if list(shares) == ["pillar"] else _BY_PRESSURE
        return self._fact(FactKind.POINT_LOAD, load, text, remedy, self._cells(members))

    def _cells(self, members: dict[str, Ints]) -> Ints:
        """A stiffener of shells is named by its plating alone, since the job can give it no pressure."""
        found, effects, none = self.subject.members, self.effects, np.empty(0, int)
        is_span = marked(len(found.spans) + 1, members.get("stiffener", none))
        beside = effects.panel_of_edge[is_span[effects.edges.span]]
        is_panel = marked(len(found.panels) + 1, members.get("panel", none), beside)
        is_cell = is_span[found.spans.of_cell]
        is_cell[: len(found.model.shells)] = is_panel[found.panels.of_shell]
        is_cell[found.pillars.cell[np.isin(found.pillars.member, members.get("pillar", none))]] = True
        return np.flatnonzero(is_cell)

    def _where(self, load: Load, given: Floats | None, cells: Ints) -> str:
        """The load on these cells, and the element and place at which it is greatest."""
        nodes = self.effects.nodes
        model, placed = nodes.model, nodes.place(load)
        shells = cells[cells < len(model.shells)]
        pressure = total_by(placed.shells, placed.pressure, len(model.shells)) + (
            0 if given is None else given
        )
        traction = pressure[shells, None] * model.geometry.normal[shells]
        forces = nodes.gathered(placed.forces, nodes.of_tractions(shells, traction))
        row, own = nodes.of_cells(cells)
        # The greatest force often goes straight into a support, and is then not the one to show.
        weight = np.where(nodes.is_firm[own], 1e-6, 1.0)
        sizes, at_nodes = [], np.zeros(nodes.count)
        for (at, vectors), scale, unit in ((forces, 1e3, "kN"), (placed.moments, 1e6, "kNm")):
            kept = np.isin(at, own if nodes.is_firm[own].all() else own[~nodes.is_firm[own]])
            at_nodes[at[kept]] += norm(vectors[kept]) / scale
            if size := norm(vectors[kept]).sum() / scale:
                sizes.append(f"{size:,.1f} {unit}")
        peak = (at_nodes[own] * weight).argmax()
        cell, count = cells[row[peak]], len(model.shells)
        element = model.element_label(
            *((model.shells, cell) if cell < count else (model.lines, cell - count))
        )
        x, y, z = model.nodes.xyz[own[peak]].round() + 0.0
        return f"{listed(sizes) or 'the most'} at element {element}, near ({x:.0f}, {y:.0f}, {z:.0f}) mm"
