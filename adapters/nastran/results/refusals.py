"""The refusals of an OP2 or HDF5 file."""

from fepost_adapters.refusals import Refusal

another_model = Refusal(
    "these are results of another model", "Give the deck that was solved, or solve this deck again."
)
cut_short = Refusal(
    "the file is cut short",
    "Look for a fatal error in the F06 file, then solve again or copy the whole file.",
)
damaged = Refusal("the file is damaged", "Copy it again in binary mode, or solve again.")
