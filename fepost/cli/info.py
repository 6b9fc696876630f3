"""`fepost info`."""

from fepost.cli.arguments import Deck, Results, Units
from fepost.cli.exits import ExitCode


def info(deck: Deck, results: Results = None, units: Units = None) -> ExitCode:
    """Show what was read, skipped and inferred.

    Run it first on a new model: it lists units, elements, materials, groups, load cases and skipped cards.
    Assesses nothing, writes nothing, and needs no results.
    """
    from fepost.cli.terminal import progress_display, show_sections, show_text
    from fepost.model import read_model
    from fepost.output.inventory import inventory

    with progress_display() as progress:
        progress("Reading the model", 0, 0)
        model = read_model(deck, results or [])
        sections = inventory(model, units, progress)
    show_text(f"{model.solver} model", style="bold")
    show_sections(sections)
    return ExitCode.PASS
