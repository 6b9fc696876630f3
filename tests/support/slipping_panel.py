"""A stiffened panel for CalculiX that passes in compression, and fails once the sea presses on it too."""

import numpy as np

LENGTH, SPACING, STRAKES, DEPTH = 3200.0, 800.0, 4, 220.0
ALONG, ACROSS, DOWN = 8, 4, 2
PLATE_MM, WEB_MM, DENSITY = 14.0, 14.0, 7.85e-9
PRESSURE, STRESS, MODULUS = -0.1, 110.0, 206000.0
_ROWS = STRAKES * ACROSS


def _node(i, j, k=0):
    return 1 + i + (ALONG + 1) * (j + (_ROWS + 1) * k)


def _card(keyword, rows):
    return keyword + "\n" + "".join(", ".join(map(str, row)) + "\n" for row in rows)


def _mesh(plate_mm, web_mm, plate_density):
    feet = range(ACROSS, _ROWS, ACROSS)
    places = [(j, 0) for j in range(_ROWS + 1)] + [(j, k) for j in feet for k in range(1, DOWN + 1)]
    nodes = [
        (_node(i, j, k), i * LENGTH / ALONG, j * SPACING / ACROSS, k * DEPTH / DOWN)
        for j, k in places
        for i in range(ALONG + 1)
    ]

    def quads(first, sides):
        corners = [
            (_node(i, *near), _node(i + 1, *near), _node(i + 1, *far), _node(i, *far))
            for near, far in sides
            for i in range(ALONG)
        ]
        return [(number, *each) for number, each in enumerate(corners, first)]

    sets = {
        "AFT": [(_node(0, *place),) for place in places],
        "FORE": [(_node(ALONG, *place),) for place in places],
        "SIDES": [(_node(i, j),) for j in (0, _ROWS) for i in range(ALONG + 1)],
    }
    webs = [((j, k), (j, k + 1)) for j in feet for k in range(DOWN)]
    text = _card("*NODE, NSET=NALL", nodes)
    text += _card("*ELEMENT, TYPE=S4, ELSET=PLATE", quads(1, [((j, 0), (j + 1, 0)) for j in range(_ROWS)]))
    text += _card("*ELEMENT, TYPE=S4, ELSET=WEBS", quads(1001, webs))
    text += "*ELSET, ELSET=EALL\nPLATE, WEBS\n"
    text += "".join(_card(f"*NSET, NSET={name}", rows) for name, rows in sets.items())
    for name, thickness, density in (("PLATE", plate_mm, plate_density), ("WEBS", web_mm, DENSITY)):
        text += f"*MATERIAL, NAME={name}\n*ELASTIC\n{MODULUS}, 0.3\n*DENSITY\n{density:.6e}\n"
        text += f"*SHELL SECTION, ELSET={name}, MATERIAL={name}\n{thickness:.3f}\n"
    return text + f"*BOUNDARY\nAFT, 1, 1\nAFT, 3, 3\nFORE, 3, 3\nSIDES, 3, 3\n{_node(0, 0)}, 2, 2\n"


def _forces(share, rows=range(_ROWS + 1)):
    """The pressure as nodal forces, each for the area round its node."""
    along, across = (np.convolve(np.ones(count), [0.5, 0.5]) for count in (ALONG, _ROWS))
    each = share * PRESSURE * LENGTH / ALONG * SPACING / ACROSS
    rows = [(_node(i, j), 3, f"{each * along[i] * across[j]:.2f}") for j in rows for i in range(ALONG + 1)]
    return _card("*CLOAD", rows)


def _on_stiffeners():
    """The same load, as a grillage model has it: on the stiffeners alone."""
    along = np.convolve(np.ones(ALONG), [0.5, 0.5]) * PRESSURE * LENGTH / ALONG * SPACING
    feet = range(ACROSS, _ROWS, ACROSS)
    return _card("*CLOAD", [(_node(i, j), 3, f"{along[i]:.2f}") for j in feet for i in range(ALONG + 1)])


def _card_of(share):
    return f"*DLOAD\nPLATE, P, {share * PRESSURE:.6f}\n"


# Each takes a share between 0 and 1, which some use to divide the load.
WAYS = {
    "pressure card": lambda share: _card_of(1),
    "surface": lambda share: f"*DSLOAD\nSEA, P, {PRESSURE}\n",
    "nodal forces": lambda share: _forces(1),
    "forces on the stiffeners": lambda share: _on_stiffeners(),
    "card and forces": lambda share: _card_of(share) + _forces(1 - share),
    "amplitude": lambda share: _forces(0.25).replace("*CLOAD", "*CLOAD, AMPLITUDE=FOURFOLD"),
    "cargo as density": lambda share: "*DLOAD\nPLATE, GRAV, 9810, 0, 0, -1\n",
}


def deck(way="pressure card", share=0.5, *, plate_mm=PLATE_MM, web_mm=WEB_MM, procedure="*STATIC", sea=True):
    """The deck's text. Its second step, if it has the `sea`, adds the pressure in the given way."""
    density = -PRESSURE / (9810 * plate_mm) if way == "cargo as density" else DENSITY
    output = "*EL PRINT, ELSET=EALL, GLOBAL=YES\nS\n*NODE FILE, OUTPUT=3D\nU\n*END STEP\n"
    text = _mesh(plate_mm, web_mm, density) + "*SURFACE, NAME=SEA\nPLATE, SNEG\n"
    text += "*AMPLITUDE, NAME=FOURFOLD\n0, 4, 1, 4\n"
    text += f"*STEP\n*STATIC\n*BOUNDARY\nFORE, 1, 1, {-STRESS / MODULUS * LENGTH:.6f}\n{output}"
    return text + f"*STEP\n{procedure}\n{WAYS[way](share)}{output}" * sea
