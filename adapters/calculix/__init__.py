"""Reader of CalculiX decks and their results."""
