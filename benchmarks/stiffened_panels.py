"""Full stiffened-panel checks a second (plate, overall, SI and PI), beside a scalar baseline.

    python benchmarks/stiffened_panels.py [--panels 200000]

The baseline works the same formulae one panel at a time with `math`, searches the half waves and finds
each failure load with scipy's brentq. It knows only continuous tees under uniform stress, so both are
timed on those; the array code is also timed on a mix of everything. Times are CPU time, the best of several.
"""

import argparse
import time
from math import inf, pi, sqrt

import numpy as np
from scipy.optimize import brentq

from fepost.rules import Plates, Stresses
from fepost.rules.interface import PanelSet
from fepost.rules.registry import rule_set
from fepost.rules.shapes import Curvature, Ends, Profile, Stiffeners

E, NU, YIELD = 206000.0, 0.3, 315.0
RULES = rule_set("s35")


def random_panels(count: int, mixed: bool) -> tuple[PanelSet, Stresses]:
    """Ship-like panels. Mixed ones have every open profile and end, tension, and stress gradients."""
    rng = np.random.default_rng(0)

    def between(low: float, high: float) -> np.ndarray:
        return rng.uniform(low, high, count)

    b, t = between(600, 900), between(10, 22)
    stiffeners = Stiffeners(
        profile=rng.integers(Profile.FLAT, Profile.U, count) if mixed else Profile.TEE,
        ends=rng.choice(list(Ends), count, p=[0.8, 0.1, 0.1]) if mixed else Ends.CONTINUOUS,
        hw=between(200, 400),
        tw=between(10, 14),
        bf=between(90, 140),
        tf=between(14, 20),
    )
    f_long = RULES.edge_restraint(stiffeners, t)
    plates = Plates(a=b * between(2, 5), b=b, t=t, yield_stress=YIELD, method_a=True, f_long=f_long)
    stresses = Stresses(
        sigma_x=between(-100 if mixed else 10, 180),
        sigma_y=between(-40 if mixed else 1, 60),
        tau=between(-60, 60),
        psi_y=between(-1, 1) if mixed else 1.0,
        pressure=between(-0.15, 0.15),
    )
    return PanelSet(plates=plates, stiffeners=stiffeners, curvature=Curvature()), stresses


def scalar_plate(a, b, t, f_long, sx, sy, tau) -> tuple[float, float]:
    """eta and C_x of a method A plate under uniform compression both ways."""
    alpha, c = a / b, 1.13
    ratio = YIELD / (pi**2 * E / (12 * (1 - NU**2)) * (t / b) ** 2)
    plateau = c / 2 * (1 + sqrt(1 - 0.88 / c))
    lam = sqrt(ratio / (4 * f_long))
    c_x = 1 if lam <= plateau else c * (1 / lam - 0.22 / lam**2)
    k = (1 + 1 / alpha**2) ** 2
    lam = sqrt(ratio / k)
    q = lam * (1 - lam / c) if lam < plateau else 0.22
    f = max(0, (1 - 1 / alpha) * (1 - (k / 0.91 - 1) / min(max(lam**2 - 0.5, 1), 3)))
    big_t = lam + 14 / (15 * lam) + 1 / 3
    h = max(q, lam - 2 * lam / (c * (big_t + sqrt(big_t**2 - 4))))
    c_y = c * (1 / lam - (q + f**2 * (h - q)) / lam**2)
    c_tau = min(1, 0.84 / sqrt(ratio / (sqrt(3) * (5.34 + 4 / alpha**2))))
    beta = b / t * sqrt(YIELD / E)
    e = 2 / beta**0.25
    x, y, z = ((stress / YIELD) ** e for stress in (sx / c_x, sy / c_y, sqrt(3) * abs(tau) / c_tau))
    return max(x + y + z - (0.7 - 0.3 * beta / alpha**2) * sqrt(x * y), x + z, y + z) ** (1 / e), c_x


def least(function) -> tuple[float, int]:
    """The minimum of a function with one trough over 1, 2, ..., and where it lies."""
    n, value = 1, function(1)
    while (following := function(n + 1)) < value:
        n, value = n + 1, following
    return value, n


def scalar_overall(span, s, t, inertia, nx, ny, nxy) -> float:
    """gamma_GEB."""
    d11, d, width = E * inertia / s, E * t**3 / (12 * (1 - NU**2)), 6 * s
    biaxial, _ = least(
        lambda n: (
            (pi**2 * (d11 * width**4 + 2 * d * (n * span * width) ** 2 + d * (n * span) ** 4))
            / ((span * width) ** 2 * (width**2 * nx + (n * span) ** 2 * ny))
        )
    )
    q = d / d11
    shear = (d11**3 * d) ** 0.25 * (8.125 + 5.64 * sqrt(q) - 0.6 * q) / ((span / 2) ** 2 * nxy)
    return 2 / (1 / biaxial + sqrt(1 / biaxial**2 + 4 / shear**2))


def scalar_check(a, b, t, f_long, hw, tw, bf, tf, sx, sy, tau, p) -> float:
    """eta_act of a panel with a continuous tee."""
    eta_plate, c_x = scalar_plate(a, b, t, f_long, sx, sy, tau)
    b_eff = min(c_x, 1.12 / (1 + 1.75 / (a / sqrt(3) / b) ** 1.6)) * b
    parts = ((b_eff * t, t, 0), (hw * tw, hw, (t + hw) / 2), (bf * tf, tf, hw + (t + tf) / 2))
    axis = sum(area * z for area, _, z in parts) / sum(area for area, _, _ in parts)
    inertia = sum(area * (depth**2 / 12 + (z - axis) ** 2) for area, depth, z in parts)
    area, e_f = hw * tw + bf * tf, hw + tf / 2
    sx_av = max(0, sx - NU * sy * area / (b * t + area))
    geb = scalar_overall(a, b, t, inertia, sx_av * (t + area / b), sy * t, abs(tau) * t)
    lam = sqrt(YIELD / sqrt(sx_av**2 + sy**2 - sx_av * sy + 3 * tau**2) / geb)
    bow = (pi / a) ** 2 * E * inertia * (1 - lam**4 / 12 if lam <= 1.56 else 3 / lam**4) * a / 1000
    sigma_a = max(0, sx - NU * sy) * (b * t + area) / (c_x * b * t + area)
    torsion = (tw**3 * (hw - 0.63 * tw) + tf**3 * (bf - 0.63 * tf)) / (6 * (1 + NU))
    warping, spring = bf**3 * tf * e_f**2 / 12, 1 / (3 * b / t**3 + 2 * hw / tw**3)
    resistance, m = least(lambda m: (m * pi / a) ** 2 * warping + torsion + (a / (m * pi)) ** 2 * spring)
    sigma_et = E * resistance / (tw * hw**3 / 3 + bf * tf * e_f**2)
    twist = E * bf / 2 * e_f * a / (m * hw) * 1e-4 * (m * pi / a) ** 2

    def failure(sign: int, fibre: float, tripping: float) -> float:
        def excess(g: float) -> float:
            moment = bow * g / (geb - g) + sign * p * b * a**2 / 24
            return g * sigma_a + moment * fibre / inertia + twist * (1 / (1 - g / tripping) - 1) - YIELD

        pole = min(geb, tripping)
        if pole > 1 and excess(1) <= -YIELD:
            return 0
        return 99 if excess(0) >= 0 else 1 / brentq(excess, 0, pole * (1 - 1e-12))

    si = failure(-1, t / 2 + hw + tf - axis, sigma_et / sigma_a if sigma_a else inf)
    return min(max(eta_plate, 1 / geb, si, failure(1, axis + t / 2, inf)), 99)


def cpu_seconds(work, repeats: int) -> float:
    best = inf
    for _ in range(repeats):
        start = time.process_time()
        work()
        best = min(best, time.process_time() - start)
    return best


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--panels", type=int, default=200_000)
    count = parser.parse_args().panels

    for label, mixed in (("mixed panels", True), ("continuous tees", False)):
        panels, stresses = random_panels(count, mixed)
        check = RULES.prepare(panels)
        once = cpu_seconds(lambda panels=panels: RULES.prepare(panels), 3)
        each = cpu_seconds(lambda check=check, stresses=stresses: check(stresses), 10)
        print(f"{'fepost, ' + label:34}{count / each:12,.0f} checks/s   after {once:.2f} s to prepare, once")

    plates, tees = panels.plates, panels.stiffeners
    columns = (plates.a, plates.b, plates.t, plates.f_long, tees.hw, tees.tw, tees.bf, tees.tf)
    columns += (stresses.sigma_x, stresses.sigma_y, stresses.tau, stresses.pressure)
    rows = np.column_stack(columns)[:5000].tolist()
    seconds = cpu_seconds(lambda: [scalar_check(*row) for row in rows], 3)
    print(f"{'scalar baseline, continuous tees':34}{len(rows) / seconds:12,.0f} checks/s")
    difference = check(stresses).eta_act[: len(rows)] / [scalar_check(*row) for row in rows] - 1
    print(f"largest relative difference in eta_act over {len(rows)} panels: {np.abs(difference).max():.1e}")


if __name__ == "__main__":
    main()
