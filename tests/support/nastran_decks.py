"""Small Nastran decks for the tests of the deck reader."""

from fepost_adapters.nastran.deck import read_deck

# A 2 x 1 quadrilateral and a triangle beside it, both with their normal along +z.
PLATE = """\
GRID,1,,0.,0.,0.
GRID,2,,2.,0.,0.
GRID,3,,2.,1.,0.
GRID,4,,0.,1.,0.
GRID,5,,3.,0.,0.
CQUAD4,1,1,1,2,3,4
CTRIA3,2,1,2,5,3
PSHELL,1,1,10.,1
MAT1,1,206000.,,.3
"""


def read(folder, bulk, case=None, solution="101"):
    """The deck of this bulk data; with `case`, a whole deck with that case control."""
    text = bulk if case is None else f"SOL {solution}\nCEND\n{case}\nBEGIN BULK\n{bulk}\nENDDATA\n"
    path = folder / "deck.bdf"
    path.write_text(text)
    return read_deck(path)


def small(name, *fields):
    """One line in small field."""
    return name.ljust(8) + "".join(str(each).rjust(8) for each in fields) + "\n"


def large(name, *fields):
    """One line in large field."""
    return name.ljust(8) + "".join(str(each).rjust(16) for each in fields) + "\n"
