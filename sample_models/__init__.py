"""Sample ship structures: their generators, decks and solver results."""
