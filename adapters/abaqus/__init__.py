"""Reader of Abaqus decks and their results."""
