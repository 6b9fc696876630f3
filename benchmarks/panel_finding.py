"""Time panel finding and recognition on a stiffened plate, beside the least that any mesh topology costs.

The baseline is `numpy.unique` over the shells' edges. Run: python benchmarks/panel_finding.py
"""

import time
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from fepost.model import CaseResults, Lines, Material, Model, Nodes, Property, Section, Shells, Wall
from fepost.panels.classing import classify
from fepost.panels.curved import fit_cylinders
from fepost.panels.reference import stress_fitter
from fepost.panels.settings import FindingSettings
from fepost.panels.shapes import idealise
from fepost.panels.stiffeners import long_edges, recognise
from fepost.panels.structure import Shape
from fepost.panels.topology import find_patches

ELEMENTS_PER_PANEL = 5
Result = TypeVar("Result")


def stiffened_plate(bays: int, strakes: int) -> Model:
    """Panels of five elements in a row. A tenth are irregular: one long edge is kinked."""
    columns = bays * ELEMENTS_PER_PANEL
    i, j = np.meshgrid(np.arange(columns + 1), np.arange(strakes + 1), indexing="ij")
    kink = 100.0 * ((j % 20 == 1) & (i % ELEMENTS_PER_PANEL == 2))
    xyz = np.stack([600.0 * i, 800.0 * j + kink, 0.0 * i], axis=-1).reshape(-1, 3)
    node = np.arange(i.size).reshape(i.shape)
    corners = np.stack([node[:-1, :-1], node[1:, :-1], node[1:, 1:], node[:-1, 1:]], axis=-1).reshape(-1, 4)
    frames = node[::ELEMENTS_PER_PANEL]
    pairs = ((node[:-1], node[1:]), (frames[:, :-1], frames[:, 1:]))
    ends = np.concatenate([np.stack(pair, axis=-1).reshape(-1, 2) for pair in pairs])
    per_shell, per_line = np.zeros(len(corners), np.int32), np.zeros(len(ends), np.int32)
    return Model(
        solver="benchmark",
        nodes=Nodes(np.arange(i.size) + 1, np.zeros(i.size, np.int32), xyz),
        shells=Shells(
            ids=np.arange(len(corners)) + 1,
            instance=per_shell,
            nodes=np.pad(corners, ((0, 0), (0, 4)), constant_values=-1).astype(np.int32),
            thickness=per_shell + 12.0,
            offset=per_shell + 0.0,
            material=per_shell,
            property=per_shell,
        ),
        lines=Lines(
            ids=np.arange(len(ends)) + 1 + len(corners),
            instance=per_line,
            nodes=np.pad(ends, ((0, 0), (0, 1)), constant_values=-1).astype(np.int32),
            section=per_line,
            y_axis=np.tile([0.0, 0.0, 1.0], (len(ends), 1)),
            offset=np.zeros((len(ends), 2, 3)),
            material=per_line,
            property=per_line,
        ),
        materials=(Material("steel", 206000.0, 0.3, 315.0),),
        properties=(Property("1"),),
        sections=(Section.of_walls(Wall(100, 0, 200, 12)),),
    )


def unique_edges(model: Model) -> int:
    corners = model.shells.nodes[:, :4].astype(np.int64)
    following = np.roll(corners, -1, axis=1)
    key = np.minimum(corners, following) * len(model.nodes) + np.maximum(corners, following)
    return len(np.unique(key, return_inverse=True)[0])


def timed(name: str, step: Callable[..., Result], *arguments: Any) -> Result:
    wall, processor = time.perf_counter(), time.process_time()
    result = step(*arguments)
    print(f"  {name:<24}{time.perf_counter() - wall:7.3f} s{time.process_time() - processor:7.3f} s CPU")
    return result


def run(bays: int, strakes: int) -> None:
    model, settings = stiffened_plate(bays, strakes), FindingSettings()
    shells = len(model.shells)
    results = CaseResults(np.ones((shells, 3)), np.ones(len(model.lines)), np.ones(shells))
    print(f"{shells:,} shells, {len(model.lines):,} bars")
    timed("baseline: unique edges", unique_edges, model)
    timed("element geometry", getattr, model, "geometry")
    patches = timed("find_patches", find_patches, model, settings)
    patches, spans = timed("recognise", recognise, model, patches, settings)
    panels = timed("idealise", idealise, model, patches, settings)
    timed("long_edges", long_edges, model, patches, spans, panels.rectangles)
    timed("classify", classify, model, panels, spans, fit_cylinders(model, panels), settings)
    fitter = timed("stress_fitter", stress_fitter, model, panels)
    timed("one load case", fitter, results)
    irregular = np.count_nonzero(panels.shape == Shape.IRREGULAR)
    print(f"  {len(patches):,} panels, {irregular:,} irregular, {len(panels.rectangles):,} rectangles")


if __name__ == "__main__":
    run(100, 200)
    run(400, 500)
