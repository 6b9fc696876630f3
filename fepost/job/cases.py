"""The load cases that the user names."""

from fepost.model import InputError, LoadCase, Model


def require_cases(model: Model) -> None:
    if not model.cases:
        deck = model.files[0] if model.files else None
        raise InputError(
            "there are no static stresses for this deck", file=deck, remedy=model.no_cases_remedy
        )


def select_cases(model: Model, wanted: tuple[str, ...]) -> list[LoadCase]:
    """The cases with these ids, in the model's order; all of them if none is named."""
    deck = model.files[0] if model.files else None
    require_cases(model)
    known = [case.id for case in model.cases]
    for case_id in wanted:
        if case_id not in known:
            raise InputError(
                f"there is no load case {case_id}", file=deck, remedy=f"Choose from {', '.join(known)}."
            )
    return [case for case in model.cases if not wanted or case.id in wanted]
