"""Reader of Abaqus decks and their results."""

from fepost_adapters.abaqus.reader import AbaqusAdapter

adapter = AbaqusAdapter()
