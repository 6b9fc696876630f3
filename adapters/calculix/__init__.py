"""Reader of CalculiX decks and their results."""

from fepost_adapters.calculix.reader import CalculixAdapter

adapter = CalculixAdapter()
