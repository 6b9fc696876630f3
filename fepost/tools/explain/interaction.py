"""A plane section through a member's interaction surface, found by running the rule set along rays."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fepost.model.arrays import Floats
from fepost.results.columns import RULE_ETAS
from fepost.results.utilisation import highest, stiffener_eta
from fepost.rules import Stresses
from fepost.rules.asking import prepare_for
from fepost.tools.explain.retrace import Member, panel_set, pillar_set

_RAYS, _STEPS, _PASSES = 96, 10, 3
_REACH = 1.6  # times the yield stress: beyond the von Mises ellipse


@dataclass(frozen=True, eq=False, kw_only=True)
class Interaction:
    """Where eta = `allowable` in the plane of the stresses `axes`, in MPa. `load` lies in that plane.

    `curve` (n, 2) goes once round the origin, starting in the direction of `load`. Where `is_limit` is false
    the ray met no limit and only ended. The curve is empty if the origin fails too.
    The `third` stress is held at its value, or if `is_tied` goes in proportion to the first axis.
    """

    axes: tuple[str, str]
    load: Floats
    curve: Floats
    is_limit: np.ndarray
    allowable: float
    third: tuple[str, float]
    is_tied: bool
    pressure: float  # kPa, held; NaN if unknown, and the stiffener's own modes are then left out


def interaction(member: Member, case: int, position: int) -> Interaction:
    """The section through the two stresses that load a panel or stiffener most."""
    names = ["sigma_x_mean" if member.kind == "stiffener" else "sigma_x", "sigma_y", "tau"]
    load = np.array([member.load(name, case, position) for name in names])
    eta, allowable = _eta_function(member, case, position), member.allowable(case, position)
    # Each stress alone, then none, then all.
    trials = eta(np.vstack([np.diag(load), np.zeros(3), load]))
    third = int(np.lexsort((-np.arange(3), np.abs(load), np.nan_to_num(trials[:3])))[0])
    first, second = (axis for axis in range(3) if axis != third)
    origin, plane = np.zeros(3), np.eye(3)[[first, second]]
    is_tied = bool(trials[third] > allowable and load[first])
    if is_tied:  # held, it would fail the member everywhere in the plane
        plane[0, third] = load[third] / load[first]
    else:
        origin[third] = load[third]

    point = load[[first, second]]
    angles = np.arctan2(point[1], point[0]) + np.linspace(0, 2 * np.pi, _RAYS, endpoint=False)
    rays = np.stack([np.cos(angles), np.sin(angles)], axis=1)
    radius = float(np.hypot(*point))
    reach = np.full(_RAYS, max(_REACH * member.given("plates.yield_stress", position), 1.1 * radius))
    if trials[4] > allowable:  # so that no step can pass over a narrow failing range that holds the load
        reach[0] = radius * (1 + 1e-9)

    def excess(distance: Floats) -> Floats:
        points = origin + distance[:, :, None] * (rays @ plane)[:, None]
        return eta(points.reshape(-1, 3)).reshape(distance.shape) - allowable

    distance, is_limit = _first_crossing(excess, reach)
    kept = slice(None) if trials[3 if is_tied else third] <= allowable else slice(0)
    return Interaction(
        axes=(names[first], names[second]),
        load=point,
        curve=(rays * distance[:, None])[kept],
        is_limit=is_limit[kept],
        allowable=allowable,
        third=(names[third], float(load[third])),
        is_tied=is_tied,
        pressure=1000 * member.load("pressure", case, position),
    )


def pillar_curve(member: Member, case: int) -> tuple[Floats, Floats]:
    """Axial stresses from zero to beyond the limit and the load, and eta at each."""
    load = member.load("sigma", case, 0)
    sigma = np.linspace(min(0, 1.1 * load), max(member.given("yield_stress", 0), 1.1 * load), 200)
    pillars = pillar_set(member.inputs, member.rows.repeat(len(sigma)))
    return sigma, member.case_rules[case].check_pillars(pillars, sigma).eta_act


def _eta_function(member: Member, case: int, position: int) -> Callable[[Floats], Floats]:
    """eta of the member under stresses (n, 3). Edge stress ratios and pressure stay as they are."""
    given = member.loads(case, position)
    peak, mean = given["sigma_x"], given["sigma_x_mean"]
    moved, follows = ("sigma_x", "sigma_x_mean")
    if member.kind == "stiffener":
        moved, follows, peak, mean = follows, moved, mean, peak
    # Near zero a ratio of the two means nothing, and their difference is kept instead.
    ratio = mean / peak if peak and 0 <= mean / peak <= 3 else 1.0
    checks = {}

    def eta(stresses: Floats) -> Floats:
        if (count := len(stresses)) not in checks:
            rows = panel_set(member.inputs, member.rows[position : position + 1].repeat(count))
            checks[count] = prepare_for(member.case_rules[case], rows)
        values = given | dict(zip((moved, "sigma_y", "tau"), stresses.T, strict=True))
        values[follows] = mean + ratio * (values[moved] - peak)
        for psi, sigma in (("psi_x", "sigma_x"), ("psi_y", "sigma_y")):
            values[psi] = np.where(values[sigma] > 0, min(given[psi], 1), given[psi])
        result = checks[count](Stresses(**values))
        if member.kind == "stiffener":
            return stiffener_eta(vars(result))
        if np.isnan(given["pressure"]):
            return highest([getattr(result, name) for name in RULE_ETAS if name != "eta_stiffener"])
        return result.eta_act

    return eta


def _first_crossing(excess: Callable[[Floats], Floats], reach: Floats) -> tuple[Floats, np.ndarray]:
    """Per ray, how far `excess` stays at or under zero, and whether it ever rises. Unknown counts as over.

    eta need be neither linear nor continuous along a ray, so each pass subdivides the last one's bracket.
    """
    rays, low, high = np.arange(len(reach)), np.zeros(len(reach)), reach
    for _ in range(_PASSES):
        distance = np.linspace(low, high, _STEPS + 1, axis=1)
        values = np.nan_to_num(excess(distance), nan=1e6, posinf=1e6)
        is_limit = (values > 0).any(axis=1)
        at = np.where(is_limit, (values > 0).argmax(axis=1), _STEPS).clip(1)
        low, high = distance[rays, at - 1], distance[rays, at]
    under, over = values[rays, at - 1], values[rays, at]
    share = np.divide(-under, over - under, out=np.ones(len(rays)), where=is_limit & (over > under))
    return low + share.clip(0, 1) * (high - low), np.asarray(is_limit)
