"""A deck's cards, divided into the model and its steps."""

from collections.abc import Collection, Sequence

from fepost_adapters.keyword.cards import Card


def split_steps(cards: Sequence[Card], step_only: Collection[str]) -> tuple[list[Card], list[list[Card]]]:
    """The cards before the first step, and those of each step, beginning with its `*STEP`."""
    model: list[Card] = []
    steps: list[list[Card]] = []
    is_open = False
    for card in cards:
        if card.keyword == "STEP":
            if is_open:
                break
            steps.append([card])
            is_open = True
        elif is_open:
            steps[-1].append(card)
            is_open = card.keyword != "ENDSTEP"
        elif card.keyword in step_only or card.keyword == "ENDSTEP" or (steps and card.keyword == "BOUNDARY"):
            raise card.error(f"{card.title} is outside a step", "Put it between *STEP and *END STEP.")
        elif not steps:
            model.append(card)
    if is_open:
        raise steps[-1][0].error("this *STEP has no *END STEP", "Add it, or check that the deck is complete.")
    return model, steps


def procedure_of(opening: Card, body: Sequence[Card], procedures: Collection[str]) -> Card:
    """The one card of a step that names its procedure."""
    found = [card for card in body if card.keyword in procedures]
    if len(found) != 1:
        raise opening.error(f"this *STEP has {len(found)} procedures", "Give it one, such as *STATIC.")
    return found[0]
