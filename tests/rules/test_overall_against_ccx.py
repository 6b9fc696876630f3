"""The overall mode against a CalculiX *BUCKLE run of six bays of plating with five flat bars."""

import re
import subprocess
from collections import defaultdict

import pytest

from fepost.rules import Plates, Stresses
from fepost.rules.interface import PanelSet
from fepost.rules.registry import rule_set
from fepost.rules.shapes import Curvature, Profile, Stiffeners

# Light bars on stocky plating, so that the panel buckles as a whole long before any plate does.
SPAN, SPACING, T, HW, TW = 3000.0, 300.0, 12.0, 60.0, 10.0
ALONG, ACROSS = 8, 12  # S8R elements
RING = [(0, 0), (2, 0), (2, 2), (0, 2), (1, 0), (2, 1), (1, 2), (0, 1)]


def deck(sigma_x, sigma_y):
    """Simply supported all round. Grid indices count half elements; k runs up the webs."""
    last_i, last_j, depth = 2 * ALONG, 2 * ACROSS, HW + T / 2
    starts = range(0, last_i, 2)
    plating = [[(i + p, j + q, 0) for p, q in RING] for i in starts for j in range(0, last_j, 2)]
    webs = [[(i + p, j, q) for p, q in RING] for i in starts for j in range(4, last_j, 4)]
    node = {at: n for n, at in enumerate(sorted({at for cell in plating + webs for at in cell}), 1)}

    forces = defaultdict(float)

    def press(edge, direction, force):
        for at, weight in zip(edge, (1 / 6, 4 / 6, 1 / 6), strict=True):
            forces[node[at], direction] += weight * force

    for cells, area in ((plating, SPACING / 2 * T), (webs, depth * TW)):
        for cell in cells:
            if cell[0][0] == 0:
                press([cell[0], cell[7], cell[3]], 1, sigma_x * area)
            if cell[1][0] == last_i:
                press([cell[1], cell[5], cell[2]], 1, -sigma_x * area)
    for i in starts:
        for j, sign in ((0, 1), (last_j, -1)):
            press([(i + p, j, 0) for p in range(3)], 2, sign * sigma_y * T * SPAN / ALONG)

    lines = ["*NODE"]
    lines += [f"{n},{SPAN * i / last_i},{SPACING * j / 4},{depth * k / 2}" for (i, j, k), n in node.items()]
    for name, cells, first in (("PLATE", plating, 1), ("WEB", webs, 1001)):
        lines.append(f"*ELEMENT,TYPE=S8R,ELSET={name}")
        lines += [f"{n}," + ",".join(str(node[at]) for at in cell) for n, cell in enumerate(cells, first)]
    lines += [
        "*MATERIAL,NAME=STEEL\n*ELASTIC\n206000,0.3",
        f"*SHELL SECTION,ELSET=PLATE,MATERIAL=STEEL\n{T}\n*SHELL SECTION,ELSET=WEB,MATERIAL=STEEL\n{TW}",
        "*BOUNDARY",
        *(f"{n},3,3" for (i, j, k), n in node.items() if k == 0 and (i in (0, last_i) or j in (0, last_j))),
        f"{node[0, 0, 0]},1,2\n{node[last_i, 0, 0]},2,2",
        "*STEP\n*BUCKLE\n4,1e-6\n*CLOAD",
        *(f"{n},{direction},{force:.8e}" for (n, direction), force in forces.items() if force),
        "*END STEP\n",
    ]
    return "\n".join(lines)


@pytest.mark.parametrize(("sigma_x", "sigma_y"), [(40, 0), (0, 10), (25, 8)])
def test_overall_buckling_factor(ccx, tmp_path, sigma_x, sigma_y):
    (tmp_path / "panel.inp").write_text(deck(sigma_x, sigma_y))
    subprocess.run([ccx, "panel"], cwd=tmp_path, capture_output=True, timeout=120, check=True)
    factors = re.findall(r"^\s+\d+\s+(\S+E[+-]\d+)\s*$", (tmp_path / "panel.dat").read_text(), re.MULTILINE)
    solved = min(factor for factor in map(float, factors) if factor > 0)

    panel = PanelSet(
        plates=Plates(a=SPAN, b=SPACING, t=T, yield_stress=235),
        stiffeners=Stiffeners(profile=Profile.FLAT, hw=HW, tw=TW),
        curvature=Curvature(),
    )
    rule = 1 / rule_set("s35").prepare(panel)(Stresses(sigma_x=sigma_x, sigma_y=sigma_y)).eta_overall[0]
    # The rule smears the bars and leaves out their torsional stiffness, so it should lie a little low.
    assert 0.95 < rule / solved < 1.0
