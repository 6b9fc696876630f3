"""The facts about panels whose mesh is too coarse for the solver's elements or result file."""

from collections.abc import Iterator

import numpy as np

from fepost.assess.members.finding import Members
from fepost.model import Fact, FactKind
from fepost.panels.fineness import elements_across
from fepost.results.wording import counted

# Panels are reported together, by their error in per cent. Up to the first it is within any solution's.
_LEVELS = (1, 3, 6, 10, 15, 20, 25, 35, 50, 65, 100)


def coarse_mesh_facts(members: Members) -> Iterator[Fact]:
    """Each need counts by the share of a panel's area that has it, and their errors compound."""
    model, panels = members.model, members.panels
    needs = [need for need in model.mesh_needs if len(need.shells) and need.error > 0]
    if not needs:
        return
    across = np.maximum(elements_across(model, panels, panels.rectangles).round(), 1)
    # Runs of one mesh state the same need, which is still one error.
    has_need: dict[tuple[str, int, float, float, str], np.ndarray] = {}
    for need in needs:
        key = need.problem, need.across, need.error, need.order, need.remedy
        has_need.setdefault(key, np.zeros(len(model.shells), bool))[need.shells] = True
    errors = np.zeros((len(has_need), len(panels)))
    for row, ((_, enough, at_one, order, _), is_chosen) in enumerate(has_need.items()):
        shells = np.flatnonzero(is_chosen & (panels.of_shell >= 0))
        area = np.bincount(panels.of_shell[shells], model.geometry.area[shells], len(panels))
        share = area / np.where(panels.area > 0, panels.area, np.inf)
        errors[row] = np.where(across < enough, share * at_one / across**order, 0)
    error = 1 - np.prod(1 - errors, axis=0)
    level = np.searchsorted(_LEVELS, (100 * error).round(6))
    for each in np.unique(level[level > 0]):
        is_here = level == each
        causes = [key for key, own in zip(has_need, errors, strict=True) if own[is_here].any()]
        problems, remedies = (dict.fromkeys(str(key[part]) for key in causes) for part in (0, -1))
        highest = float(error[is_here].max())
        yield Fact(
            FactKind.LOW_STRESSES,
            f"mesh {_LEVELS[each]}",
            f"In {counted(int(is_here.sum()), 'panel')} with few elements across, stresses may be up to "
            f"{highest:.0%} too low: {'; '.join(problems)}.",
            " ".join(remedies),
            cells=np.flatnonzero(np.append(is_here, False)[panels.of_shell]),
            error=highest,
        )
