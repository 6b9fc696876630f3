"""A deck's cards, divided into the model, its steps and what is passed over."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence

from fepost_adapters.keyword.cards import Card


def count_skipped(
    cards: Sequence[Card], read: Collection[str], passed_over: Mapping[str, str], remedies: Mapping[str, str]
) -> Counter[str]:
    """Count the cards passed over, and refuse the unknown with their keyword's remedy or "other"."""
    for card in cards:
        if card.keyword == "RESTART" and card.has("READ"):
            raise card.error("*RESTART, READ is not supported", remedies["RESTART"])
        if card.keyword not in passed_over and card.keyword not in read:
            cause = f"{card.title} is not supported, and could change the result"
            raise card.error(cause, remedies.get(card.keyword, remedies["other"]))
    return Counter(f"*{passed_over[card.keyword]}" for card in cards if card.keyword in passed_over)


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
