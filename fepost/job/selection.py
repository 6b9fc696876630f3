"""The cells that a block selects: the shells, then the line elements."""

from functools import cached_property

import numpy as np

from fepost.job.lines import Place
from fepost.job.plan import TinyBox
from fepost.job.reading import Job
from fepost.job.schema import Box, Selection
from fepost.model import Model
from fepost.model.arrays import Bools, Floats, Ints

_MM_PER_M = 1000


class Selector:
    """A job's selections in one model. A centre within `tolerance` (mm) of a box is in it."""

    def __init__(self, model: Model, job: Job, tolerance: float) -> None:
        self.model, self.job, self.tolerance = model, job, tolerance
        self.count = len(model.shells) + len(model.lines)

    def cells(self, block: Selection, place: Place) -> Bools:
        """The cells that meet all of the block's selectors. It is an error if there are none."""
        chosen = np.ones(self.count, bool)
        if block.group:
            chosen &= self._in_groups(block.group, (*place, "group"))
        if block.property:
            chosen &= self._of_properties(block.property, (*place, "property"))
        if block.instance:
            chosen &= np.isin(self._instance, self.instances(block, place))
        if block.box:
            chosen &= self._in_box(block.box, (*place, "box"))
        if block.elements:
            chosen &= self._with_ids(block.elements, (*place, "elements"))
            if not block.instance and len(np.unique(self._instance[chosen])) > 1:
                raise self.job.error(
                    (*place, "elements"), "these ids occur in several instances", 'Add instance = "NAME".'
                )
        if not chosen.any():
            raise self.job.error(
                place,
                f"no element matches {' and '.join(block.selectors())}",
                "An element must meet every selector of a block.",
            )
        return chosen

    def shells(self, block: Selection, place: Place) -> Ints:
        """The positions of the selected shells, of which there must be some."""
        shells = np.flatnonzero(self.cells(block, place)[: len(self.model.shells)])
        if not len(shells):
            raise self.job.error(place, "the selection holds no shell element", "Select the plating.")
        return shells

    def instances(self, block: Selection, place: Place) -> list[int]:
        """The positions of the block's instances; all of them if it names none."""
        known = self.model.instances
        named = [name for name in known if name]
        wanted = [self.job.known((*place, "instance"), "instance", n, named) for n in block.instance or ()]
        return [known.index(name) for name in wanted or known]

    def box_in_metres(self, box: Box) -> TinyBox | None:
        """Whether a box has only limits that are next to nothing in mm, and would select more in metres."""
        limits = np.array([each for each in (box.x, box.y, box.z) if each])
        reach, width = np.abs(limits).max(), np.ptp(limits, axis=1).max()
        is_centred = not limits.sum(axis=1).any()
        # The sizes of a ship in metres are below those of its elements in mm.
        is_tiny = reach < self._element_size / 2 or reach * _MM_PER_M < 2 * self._farthest
        if reach <= (1.0 if is_centred else 0.0) or not is_tiny:
            return None
        in_metres = self._inside(box, _MM_PER_M)
        if not (in_metres & ~self._inside(box)).any():
            return None
        return TinyBox(self._element_size, is_centred or 0 < width <= 1)

    def _in_groups(self, names: list[str], place: Place) -> Bools:
        chosen = np.zeros(self.count, bool)
        for name in names:
            group = self.model.groups[self.job.known(place, "group", name, self.model.groups)]
            if not len(group.shells) + len(group.lines):
                raise self.job.error(place, f"group {name!r} holds no shell or line element", "Remove it.")
            chosen[group.shells] = chosen[len(self.model.shells) + group.lines] = True
        return chosen

    def _of_properties(self, names: list[str], place: Place) -> Bools:
        properties = self.model.properties
        ids, labels = [each.id for each in properties], [each.name for each in properties]
        chosen = np.zeros(self.count, bool)
        for name in names:
            found = self.job.known(place, "property", name, [each for each in ids + labels if each])
            matches = [each == found for each in (ids if found in ids else labels)]
            cells = np.array([*matches, False])[self._property]
            if not cells.any():
                raise self.job.error(place, f"no shell or line element has property {name!r}", "Remove it.")
            chosen |= cells
        return chosen

    def _with_ids(self, ranges: list[tuple[int, int]], place: Place) -> Bools:
        order, ids = self._by_id
        chosen = np.zeros(self.count, bool)
        limits: Ints = np.array(ranges)
        starts, stops = np.searchsorted(ids, limits[:, 0]), np.searchsorted(ids, limits[:, 1], "right")
        for (first, last), start, stop in zip(ranges, starts, stops, strict=True):
            if start == stop:
                span = first if first == last else f"from {first} to {last}"
                raise self.job.error(place, f"there is no shell or line element {span}")
            chosen[order[start:stop]] = True
        return chosen

    def _inside(self, box: Box, scale: float = 1.0) -> Bools:
        chosen = np.ones(self.count, bool)
        for along, limits in zip(self._centre.T, (box.x, box.y, box.z), strict=True):
            if limits:
                low, high = scale * limits[0] - self.tolerance, scale * limits[1] + self.tolerance
                chosen &= (along >= low) & (along <= high)
        return chosen

    def _in_box(self, box: Box, place: Place) -> Bools:
        chosen = self._inside(box)
        if not chosen.any():
            extent = zip(
                "xyz", self.model.nodes.xyz.min(axis=0), self.model.nodes.xyz.max(axis=0), strict=True
            )
            spans = ", ".join(f"{axis} {low:g} to {high:g}" for axis, low, high in extent)
            raise self.job.error(
                place, "no element has its centre in the box", f"The model spans {spans} mm."
            )
        return chosen

    @cached_property
    def _farthest(self) -> float:
        return float(np.abs(self.model.nodes.xyz).max())

    @cached_property
    def _element_size(self) -> float:
        return float(np.sqrt(np.median(self.model.geometry.area)))

    @cached_property
    def _by_id(self) -> tuple[Ints, Ints]:
        ids = np.append(self.model.shells.ids, self.model.lines.ids)
        order = np.argsort(ids, kind="stable")
        return order, ids[order]

    @cached_property
    def _instance(self) -> Ints:
        return np.append(self.model.shells.instance, self.model.lines.instance)

    @cached_property
    def _property(self) -> Ints:
        return np.append(self.model.shells.property, self.model.lines.property)

    @cached_property
    def _centre(self) -> Floats:
        of_lines = self.model.nodes.xyz[self.model.lines.nodes[:, :2]].mean(axis=1)
        return np.vstack([self.model.geometry.centroid, of_lines])
