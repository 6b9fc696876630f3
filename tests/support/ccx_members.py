"""CalculiX *BUCKLE decks of a stiffened panel and of a pillar."""

from collections import defaultdict

# Light bars on stocky plating, so that the panel buckles as a whole long before any plate does.
SPAN, SPACING, T, HW, TW = 3000.0, 300.0, 12.0, 60.0, 10.0
ALONG, ACROSS = 8, 12  # S8R elements
RING = [(0, 0), (2, 0), (2, 2), (0, 2), (1, 0), (2, 1), (1, 2), (0, 1)]


def stiffened_panel_deck(sigma_x, sigma_y):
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


def pillar_deck(fixed):
    """A solid bar 60 x 40, 4 m long, under 10 MPa. Its ends are pinned or fixed."""
    nodes = "".join(f"{i + 1}, 0, 0, {100 * i}\n" for i in range(41))
    beams = "".join(f"{i + 1}, {2 * i + 1}, {2 * i + 2}, {2 * i + 3}\n" for i in range(20))
    clamps = "1, 4, 5\n41, 4, 5\n" if fixed else ""
    return (
        f"*NODE\n{nodes}*ELEMENT, TYPE=B32R, ELSET=BAR\n{beams}*MATERIAL, NAME=STEEL\n*ELASTIC\n206000, 0.3\n"
        "*BEAM SECTION, ELSET=BAR, MATERIAL=STEEL, SECTION=RECT\n60, 40\n1, 0, 0\n"
        f"*BOUNDARY\n1, 1, 3\n1, 6, 6\n41, 1, 2\n{clamps}"
        "*STEP\n*BUCKLE\n2, 1e-6\n*CLOAD\n41, 3, -24000\n*END STEP\n"  # 10 MPa
    )
