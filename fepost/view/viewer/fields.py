"""The fields that the mesh can be coloured by, each with its colours and legend."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fepost.model.arrays import Bools, Floats, Ints
from fepost.results import colours
from fepost.results.columns import COLUMNS, ELEMENT, RULE_ETAS
from fepost.results.fields import Field
from fepost.results.findings import Findings, Status, status_of
from fepost.results.lookup import rows_of
from fepost.results.utilisation import STIFFENER_ETAS


class Bands(NamedTuple):
    """Each cell's position in `colours` and `labels`, or -1 where it has no value."""

    of_cell: Ints
    colours: tuple[str, ...]
    labels: tuple[str, ...]


def _ratio(field: Field, above: str = "fails") -> Bands:
    edges = (0.0, *colours.BAND_TOPS)
    labels = [f"{low:.1f} to {high:.1f}" for low, high in pairwise(edges)] + [f"over {edges[-1]:.1f}"]
    labels[len(colours.PASSING) :] = [f"{each}: {above}" for each in labels[len(colours.PASSING) :]]
    band = colours.colour_band(field.values, status_of(field.values)).astype(int)
    return _highest_first(np.where(np.isnan(field.values), -1, band), colours.PALETTE[:-1], labels)


def _slenderness(field: Field) -> Bands:
    return _ratio(field, "too slender")


def _signed(field: Field) -> Bands:
    """Equal steps either side of zero, to a round limit."""
    half = len(colours.SIGNED) // 2
    least = max(np.abs(field.values[np.isfinite(field.values)]).max(initial=0.0), 0.1) / half
    steps = 10 ** np.floor(np.log10(least)) * np.array([1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10])
    step = steps[np.searchsorted(steps[:-1], least)]
    return _between(field.values, step * np.arange(-half, half + 1), colours.SIGNED)


def _stress_limit(field: Field) -> Bands:
    return _ratio(field, "over the limit")


def _from_zero(field: Field) -> Bands:
    """Equal, round steps, in colours that say nothing of pass or fail."""
    highest = max(float(field.values[np.isfinite(field.values)].max(initial=0.0)), 0.1)
    least = highest / len(colours.RISING)
    steps = 10 ** np.floor(np.log10(least)) * np.array([1, 2, 2.5, 5, 10])
    step = steps[np.searchsorted(steps[:-1], least)]
    count = min(int(highest / step) + 1, len(colours.RISING))
    spread = np.linspace(0, len(colours.RISING) - 1, count).round().astype(int)
    return _between(field.values, step * np.arange(count + 1), tuple(colours.RISING[at] for at in spread))


def _factors(field: Field) -> Bands:
    """Steps that widen, as a factor has no bound. The lowest is darkest, and says nothing of pass or fail."""
    edges = (0.5, 0.75, 1, 1.5, 2, 3, 5, 10)
    labels = (
        f"under {edges[0]}",
        *(f"{low} to {high}" for low, high in pairwise(edges)),
        f"over {edges[-1]}",
    )
    band = np.where(np.isnan(field.values), -1, np.searchsorted(edges, field.values, side="right"))
    spread = np.linspace(len(colours.RISING) - 1, 0, len(labels)).round().astype(int)
    return Bands(band, tuple(colours.RISING[at] for at in spread), labels)


def _sizes(field: Field) -> Bands:
    """A colour for each value while they are few, as plate thicknesses are."""
    values = field.values.round(2)
    distinct = np.unique(values[np.isfinite(values)])
    if len(distinct) > len(colours.RISING):
        return _between(
            values, np.linspace(distinct[0], distinct[-1], len(colours.RISING) + 1), colours.RISING
        )
    spread = np.linspace(0, len(colours.RISING) - 1, len(distinct)).round().astype(int)
    band = np.where(np.isfinite(values), np.searchsorted(distinct, values), -1)
    return _highest_first(band, tuple(colours.RISING[at] for at in spread), [f"{v:g}" for v in distinct])


def _named(field: Field) -> Bands:
    """The names that occur. If colours run out, the rarest share the last."""
    count = np.bincount(field.values + 1, minlength=len(field.names) + 1)[1:]
    present, room = np.flatnonzero(count), len(colours.DISTINCT)
    kept = present if len(present) <= room else np.sort(np.argsort(-count, kind="stable")[: room - 1])
    band = np.append(np.full(len(count), len(kept)), -1)
    band[kept] = np.arange(len(kept))
    labels = [field.names[at] for at in kept]
    if len(kept) < len(present):
        labels.append(f"{len(present) - len(kept)} others: click to see which")
    return Bands(band[field.values], colours.DISTINCT[: len(labels)], tuple(labels))


def _any(field: Field) -> Bands:
    return _named(field) if field.names else _sizes(field)


def _coverage(field: Field) -> Bands:
    """Grey would not tell the reasons apart, so here the assessed part is the pale one."""
    reasons = _named(field)
    return Bands(reasons.of_cell + 1, (colours.PASSING[0], *reasons.colours), ("assessed", *reasons.labels))


def _between(values: Floats, edges: Floats, palette: tuple[str, ...]) -> Bands:
    band = np.where(np.isnan(values), -1, np.searchsorted(edges[1:-1], values, side="right"))
    return _highest_first(band, palette, [f"{low:.4g} to {high:.4g}" for low, high in pairwise(edges)])


def _highest_first(band: Ints, palette: tuple[str, ...], labels: list[str]) -> Bands:
    return Bands(np.where(band < 0, -1, len(palette) - 1 - band), palette[::-1], tuple(labels[::-1]))


@dataclass(frozen=True)
class Colouring:
    """`array` names a cell array. One that `is_result` is grey wherever the cell is not assessed."""

    array: str
    title: str
    bands: Callable[[Field], Bands]
    is_result: bool = True
    blank: str = "does not apply"


def _screening(array: str, title: str, bands: Callable[[Field], Bands]) -> Colouring:
    return Colouring(array, title, bands, is_result=False, blank="not checked")


_UNSOLVED = "not solved in this panel's case"
FIELDS = {
    "utilisation": Colouring("utilisation", "Utilisation, η act / η all", _ratio),
    "plate": Colouring("plate", "Utilisation of the plate alone", _ratio),
    "stiffener": Colouring("stiffener", "Utilisation in the stiffener and overall modes", _ratio),
    "eta_rule": Colouring("eta_rule", "η of the panel by the rule alone", _from_zero),
    "eta_eigen": Colouring("eta_eigen", "η by fepost's own eigenvalue check", _from_zero, blank=_UNSOLVED),
    "eigenvalue": Colouring(
        "eigenvalue", "Elastic buckling factor, by fepost's own check", _factors, blank=_UNSOLVED
    ),
    "mode": Colouring("mode", "Governing mode", _named),
    "case": Colouring("case", "Governing load case", _named),
    "sigma_x": Colouring("sigma_x", "Reference stress along a, MPa, compression positive", _signed),
    "sigma_y": Colouring("sigma_y", "Reference stress along b, MPa, compression positive", _signed),
    "tau": Colouring("tau", "Reference shear stress, MPa", _signed),
    "pressure": Colouring("pressure", "Lateral pressure, kPa", _signed),
    "thickness": Colouring("thickness", "Thickness as modelled, mm", _sizes, is_result=False),
    "t_required": Colouring("t_required", "Least gross thickness that passes, mm", _sizes),
    "t_added": Colouring("t_added", "Thickness to add, mm", _sizes),
    "shape": Colouring("shape", "Panel shape", _named),
    "model": Colouring("model", "Panel model", _named),
    "model_reason": Colouring("model_reason", "Why the panel has its model", _named),
    "location": Colouring("location", "Plating of the envelope, or inside the hull", _named),
    "coverage": Colouring("reason", "Coverage: why a part is not assessed", _coverage, is_result=False),
    "account": Colouring("account", "Entry in the account", _named, is_result=False),
    "slenderness": Colouring("slenderness", "Slenderness, required / actual", _slenderness, is_result=False),
    "von_mises": _screening("von_mises", "Membrane von Mises stress, MPa", _from_zero),
    "von_mises_over_yield": _screening("von_mises_over_yield", "Von Mises / yield: no check", _from_zero),
    "von_mises_utilisation": _screening("von_mises_utilisation", "Von Mises stress / limit", _stress_limit),
    "von_mises_case": _screening("von_mises_case", "Governing case of the von Mises stress", _named),
    "mesh_check": _screening("mesh_check", "Mesh check", _named),
    "aspect_ratio": _screening("aspect_ratio", "Aspect ratio of the elements", _sizes),
    "warp": _screening("warp", "Warp of the elements, degrees", _sizes),
    "elements_across": _screening("elements_across", "Elements across a stiffener spacing", _sizes),
    "elements_over_web": _screening("elements_over_web", "Elements over a web", _sizes),
}
# Any other field of the members is shown under its meaning. These say no more than those above.
_IMPLIED = ("psi_y", "eta_act", "eta_all", *RULE_ETAS)
FIELDS |= {
    name: Colouring(name, ", ".join(filter(None, (column.meaning, column.unit))), _any)
    for name, column in COLUMNS.items()
    if column.field not in ("", ELEMENT) and name not in (*FIELDS, *_IMPLIED)
}


def viewer_arrays(findings: Findings, arrays: Mapping[str, Field]) -> dict[str, Field]:
    """The cell arrays of the result files, with those that only the viewer shows."""

    def share(kind: str, *etas: str) -> Floats:
        table = findings.members[kind]
        ratio = np.fmax.reduce([table[name] for name in etas if name in table]) / table["eta_all"]
        return np.append(ratio, np.nan)[rows_of(table[kind], arrays[f"{kind}_id"].values)]

    stiffened = (share(kind, *STIFFENER_ETAS) for kind in ("panel", "stiffener"))
    cases = tuple(f"{case.id} {case.name}" for case in findings.basis.cases)
    reason = arrays["reason"]
    no_result = (reason.values < 0) & (arrays["status"].values == Status.NOT_ASSESSED)
    return {
        **arrays,
        "plate": Field(share("panel", "eta_plate")),
        "stiffener": Field(np.fmax(*stiffened)),
        "case": Field(arrays["case"].values, cases),
        "reason": Field(
            np.where(no_result, len(reason.names), reason.values), (*reason.names, "no result in this case")
        ),
    }


def _with_missed(bands: Bands, is_missed: Bools) -> Bands:
    """Cells that fail by a requirement take a failure's colour, whatever their utilisation."""
    if not is_missed.any():
        return bands
    of_cell = np.where(is_missed, len(bands.colours), bands.of_cell)
    return Bands(of_cell, (*bands.colours, colours.FAILING[0]), (*bands.labels, "misses a requirement"))


def colour_cells(colouring: Colouring, arrays: Mapping[str, Field]) -> tuple[Bands, Bools]:
    """Bands that cover every cell, and which cells the field does not apply to."""
    if colouring.array not in arrays:
        count, labels = len(arrays["status"].values), ("kept for the envelope only", "not assessed")
        all_blank = Bands(np.zeros(count, int), (colours.NO_VALUE, colours.NOT_ASSESSED), labels)
        return all_blank, np.ones(count, bool)
    bands = colouring.bands(arrays[colouring.array])
    is_grey = arrays["status"].values == Status.NOT_ASSESSED
    if colouring.array == "utilisation":
        bands = _with_missed(
            bands, (arrays["status"].values == Status.FAIL) & ~(arrays["utilisation"].values > 1)
        )
    if not colouring.is_result:
        is_grey &= bands.of_cell < 0
    blank = len(bands.colours)
    of_cell = np.where(is_grey, blank + 1, np.where(bands.of_cell < 0, blank, bands.of_cell))
    palette = (*bands.colours, colours.NO_VALUE, colours.NOT_ASSESSED)
    return Bands(
        of_cell, palette, (*bands.labels, colouring.blank, "not assessed, or no check is due")
    ), of_cell == blank
