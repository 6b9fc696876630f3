"""The steps of a deck, and what carries over from one to the next."""

import re
from collections.abc import Sequence
from dataclasses import replace

from fepost_adapters.calculix.deck_data import Output, Step, StressPrint
from fepost_adapters.calculix.keywords import INCREMENTAL, LOADS, NUMBER_WIDTH, PROCEDURES
from fepost_adapters.calculix.loads import LoadReader
from fepost_adapters.keyword.amplitudes import read_amplitudes
from fepost_adapters.keyword.boundary import Boundary
from fepost_adapters.keyword.cards import Card
from fepost_adapters.keyword.step_roles import Roles
from fepost_adapters.keyword.steps import procedure_of, split_steps
from fepost_adapters.keyword.transforms import Transforms

_TAKE_TIME = (*INCREMENTAL, "MODALDYNAMIC")
_ELEMENT_FILE = ("ELFILE", "ELEMENTOUTPUT")
_FILE = (*_ELEMENT_FILE, "NODEFILE", "NODEOUTPUT")
# With any of these, some strain may be free of stress, or some stress free of strain.
_INELASTIC = (
    *("TEMPERATURE", "INITIALCONDITIONS", "INITIALSTRAININCREASE", "PRE-TENSIONSECTION"),
    *("PLASTIC", "DEFORMATIONPLASTICITY", "CREEP"),
)
_NAME_COMMENT = re.compile(r"name\s*:\s*(.+)", re.I)


def read_steps(
    cards: Sequence[Card], loads: LoadReader, boundary: Boundary, transforms: Transforms
) -> tuple[Step, ...]:
    """The steps in order. `boundary` is led through them."""
    model_cards, step_cards = split_steps(cards, {*LOADS, *PROCEDURES})
    _follow_boundary(boundary, model_cards)
    steps: list[Step] = []
    roles = Roles(model_cards, read_amplitudes(cards, NUMBER_WIDTH))
    output = Output(displacements_give_stress=not any(map(_spoils_displacements, cards)))
    nlgeom, end_time = False, 0.0
    for number, (opening, *body) in enumerate(step_cards, start=1):
        procedure = procedure_of(opening, body, PROCEDURES)
        period, end_time = _times(procedure, end_time)
        if opening.has("NLGEOM"):
            nlgeom = opening.option("NLGEOM") != "NO"
        _follow_boundary(boundary, body)
        role = roles.next(procedure, body, period, end_time, is_perturbation=opening.has("PERTURBATION"))
        if role.base and (repeated := _repeated_load(model_cards, step_cards[:number], role.base)):
            doubt = f"ccx applies the earlier {repeated} again in this perturbation of step {role.base}"
            remedy = "State each such load anew in the perturbation, or apply the whole in a general step."
            role = replace(role, doubt=doubt, remedy=remedy)
        if role.is_case:
            boundary.record_case()
        if not role.is_case or opening.has("PERTURBATION"):
            boundary.forget_values()
        output = _output_after(output, body, is_first_step=number == 1)
        steps.append(
            Step(
                number=number,
                name=_step_name(opening),
                procedure=PROCEDURES[procedure.keyword],
                role=role,
                perturbation=opening.has("PERTURBATION"),
                nlgeom=nlgeom,
                period=period,
                end_time=end_time,
                output=output,
                applied=loads.step(opening, body, procedure, period, end_time),
                prescribed=boundary.prescribed(transforms),
            )
        )
    return tuple(steps)


def _spoils_displacements(card: Card) -> bool:
    is_local = card.keyword in ("NODEFILE", "NODEOUTPUT") and card.option("GLOBAL") == "NO"
    return is_local or card.keyword in _INELASTIC or "COUPLED" in card.keyword


def _repeated_load(model_cards: Sequence[Card], steps: Sequence[Sequence[Card]], base: int) -> str:
    """The kind of load of the steps up to `base` that still acts in the last of `steps`, if any.

    A perturbation step drops the earlier point loads and temperatures, but keeps distributed loads and
    prescribed displacements. Its stresses then hold a part of the base state, and cannot be added to it.
    """
    for title, keywords, width in (("*DLOAD", ("DLOAD", "DSLOAD"), 2), ("*BOUNDARY", ("BOUNDARY",), 3)):
        acting: set[tuple[str, ...]] = set()
        for number, body in enumerate((model_cards, *steps)):
            cards = [card for card in body if card.keyword in keywords]
            if cards and cards[0].option("OP") == "NEW":
                acting.clear()
            for row in (row for card in cards for row in card.rows()):
                acting.discard(row.fields[:width])
                if number <= base and (row.number(width, width=NUMBER_WIDTH) or row.card.has("SUBMODEL")):
                    acting.add(row.fields[:width])
        if acting:
            return title
    return ""


def _times(procedure: Card, start: float) -> tuple[float, float]:
    """A step's period, and the total time at its end."""
    if procedure.keyword not in _TAKE_TIME:
        return 0.0, start
    rows = procedure.rows()
    period = (rows[0].number(1, width=NUMBER_WIDTH) if rows else 0.0) or 1.0
    if procedure.has("TIMERESET"):
        return period, start
    return period, procedure.number("TOTALTIMEATSTART", start) + period


def _step_name(opening: Card) -> str:
    names = [match[1] for comment in opening.comments if (match := _NAME_COMMENT.fullmatch(comment))]
    return names[-1] if names else opening.parameters.get("NAME", "")


def _follow_boundary(boundary: Boundary, body: Sequence[Card]) -> None:
    cards = [card for card in body if card.keyword == "BOUNDARY"]
    if cards and cards[0].option("OP") == "NEW":
        boundary.clear()
    for card in cards:
        boundary.add(card)


def _asks_for_stress(card: Card) -> bool:
    return card.number("FREQUENCY", 1.0) > 0 and any("S" in row.fields for row in card.rows())


def _output_after(output: Output, body: Sequence[Card], is_first_step: bool) -> Output:
    """The output requests in force after a step, whose own replace the earlier ones of their kind."""
    if prints := [card for card in body if card.keyword == "ELPRINT"]:
        asked = (card for card in prints if _asks_for_stress(card))
        requests = tuple(StressPrint(card.option("ELSET"), card.option("GLOBAL") == "YES") for card in asked)
        output = replace(output, stress_prints=requests)
    if files := [card for card in body if card.keyword in _ELEMENT_FILE]:
        stresses = [card for card in files if _asks_for_stress(card)]
        output = replace(
            output,
            file_has_stress=bool(stresses),
            file_is_local=bool(stresses) and stresses[-1].option("GLOBAL") == "NO",
        )
    for card in body:
        if card.keyword in _FILE:
            if is_first_step and card.has("OUTPUT"):
                output = replace(output, file_is_2d=card.option("OUTPUT") == "2D")
            # The solver never switches this off again.
            if card.has("SECTIONFORCES"):
                output = replace(output, section_forces=True)
    return output
