"""The load cards of a deck, and what each subcase makes of them."""
