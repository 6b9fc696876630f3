"""The limits beyond which a deck is refused, so that no small file can take all time or memory."""

MAX_INCLUDE_DEPTH = 32
MAX_INCLUDES = 10_000
MAX_INCLUDE_REPEATS = 1000
MAX_GENERATED_IDS = 50_000_000
