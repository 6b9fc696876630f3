"""Reader of Nastran decks and their results."""

from fepost_adapters.nastran.reader import NastranAdapter

adapter = NastranAdapter()
