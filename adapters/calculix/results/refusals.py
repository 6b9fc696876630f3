"""The refusals of a .dat or .frd file."""

from fepost_adapters.refusals import Refusal

another_model = Refusal(
    "these are results of another model", "Give the deck that was solved, or run ccx on this deck again."
)
cut_short = Refusal(
    "the file is cut short",
    "Check that ccx finished without an error, then solve again or copy the whole file.",
)
damaged = Refusal("the file is damaged", "Use the file as ccx wrote it, or solve again.")
