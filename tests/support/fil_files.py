"""Constructed .fil files, ASCII and binary, and the small assembly that the .fil and .odb tests share.

No solver wrote these: they follow the record layout of real files, which held no shells.
"""

import struct

import numpy as np

END = [2001]

# One part, with gaps in its labels and its elements out of order, placed twice: flat, and standing upright.
NODES = {10: (0, 0, 0), 20: (100, 0, 0), 30: (200, 0, 0), 40: (0, 80, 0), 50: (100, 80, 0), 60: (200, 80, 0)}
ELEMENTS = {3: ("S4R", (10, 20, 50, 40)), 7: ("S4R", (20, 30, 60, 50)), 9: ("B31", (20, 50))}
PLACES = {"DECK-1": lambda x, y, z: (x, y, z), "WALL-1": lambda x, y, z: (x, -z - 500, y)}
STATIC_STEP = "*Step, name=Sag\n*Static\n1., 1.\n*End Step\n"
_DECK = """*Part, name=Plate
*Node
{nodes}
*Element, type=S4R, elset=plating
7, 20, 30, 60, 50
3, 10, 20, 50, 40
*Element, type=B31, elset=bar
9, 20, 50
*Shell Section, elset=plating, material=steel
10., 5
*Beam Section, elset=bar, material=steel, section=RECT
5., 20.
1., 0., 0.
*End Part
*Assembly, name=Assembly
*Instance, name=Deck-1, part=Plate
*End Instance
*Instance, name=Wall-1, part=Plate
0., 0., 500.
0., 0., 0., 1., 0., 0., 90.
*End Instance
*End Assembly
*Material, name=steel
*Elastic
206000., 0.3
"""


def write_deck(folder, steps=STATIC_STEP):
    nodes = "\n".join(f"{label}, {x}, {y}, {z}" for label, (x, y, z) in NODES.items())
    path = folder / "job.inp"
    path.write_text(_DECK.format(nodes=nodes) + steps)
    return path


def turned_axes(instance, degrees):
    """Rows e1, e2, normal: the instance's default shell axes, turned about the normal."""
    x, y = np.array([1.0, 0, 0]), np.array([0, 1.0, 0] if instance == "DECK-1" else [0, 0, 1.0])
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return np.array([cos * x + sin * y, cos * y - sin * x, np.cross(x, y)])


def global_tensor(stress, axes):
    """xx yy zz xy yz zx of the plane stress S11, S22, S12 in `axes`."""
    tensor = axes[:2].T @ np.array([[stress[0], stress[2]], [stress[2], stress[1]]]) @ axes[:2]
    return tensor[[0, 1, 2, 0, 1, 2], [0, 1, 2, 1, 2, 0]]


def model_records(instances=tuple(PLACES)):
    """The assembly under internal numbers, and the number of each (instance, label)."""
    nodes = {(name, label): None for name in instances for label in NODES}
    nodes = {key: number for number, key in enumerate(nodes, 1)}
    numbers = {key: number for number, key in enumerate(((n, e) for n in instances for e in ELEMENTS), 1)}
    records = [[1921, "6.23-1", "01-Jan-2", "025", "12:00:00", len(numbers), len(nodes), 100.0]]
    for (name, label), number in numbers.items():
        kind, connectivity = ELEMENTS[label]
        records.append([1900, number, kind, *(nodes[name, node] for node in connectivity)])
    records += [[1901, n, *map(float, PLACES[name](*NODES[label]))] for (name, label), n in nodes.items()]
    return [*records, [1940, 1, "A*I 12AD", "AAAAAAAA", "*DIA"], END], numbers


def increment(body, step=1, number=1, time=1.0, procedure=1):
    start = [2000, time, time, 0.0, 0.0, procedure, step, number, 0, 0.0, 0.0, time, *[""] * 10]
    return [start, [1911, 0, "", "S4R"], *body, END]


def point(element, section_point=0, *, number=1, location=0, direct=2, shear=1):
    return [1, element, number, section_point, location, "", direct, shear, 0, 0]


def _item(value):
    if isinstance(value, str):
        return f"A{value:8}"
    if isinstance(value, int):
        return f"I{len(str(value)):2}{value}"
    if not np.isfinite(value):
        return f"D{'NaN' if np.isnan(value) else 'Infinity':>22}"
    mantissa, exponent = f"{value: .15E}".split("E")
    return f"D{mantissa}{'D' * (len(exponent) == 3)}{exponent}"


def ascii_bytes(records):
    pieces = []
    for record in records:
        pieces.append("*" + "".join(map(_item, [len(record) + 1, *record])))
        if record == END:
            pieces.append(" " * (-sum(map(len, pieces)) % 80 + 80))
    text = "".join(pieces)
    return "".join(text[start : start + 80] + "\n" for start in range(0, len(text), 80)).encode()


def _word(value):
    if isinstance(value, str):
        return value.ljust(8).encode()
    # Leftovers in the upper half of an integer, which a reader must ignore.
    return struct.pack("<i4s", value, b"junk") if isinstance(value, int) else struct.pack("<d", value)


def binary_bytes(records):
    words = []
    for record in records:
        padding = [0] * (-(len(words) + 2) % 512) if record == END else []
        words += map(_word, [len(record) + 1 + len(padding), *record, *padding])
    mark = struct.pack("<i", 4096)
    return b"".join(mark + b"".join(words[at : at + 512]) + mark for at in range(0, len(words), 512))


def shell_stresses(model, case=0):
    """A case's global membrane tensors by (instance, label)."""
    tensors = model.geometry.to_global(model.cases[case].read().membrane)
    keys = zip((model.instances[i] for i in model.shells.instance), model.shells.ids.tolist(), strict=True)
    return dict(zip(keys, tensors, strict=True))
