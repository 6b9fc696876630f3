"""The load cases that the user names."""

from fepost.model import InputError, LoadCase, Model


def select_cases(model: Model, wanted: tuple[str, ...] = ()) -> list[LoadCase]:
    """The cases with these ids, in the model's order; all of them if none is named. There must be some."""
    deck, known = next(iter(model.files), None), [case.id for case in model.cases]
    if not known:
        cause = "there are no static stresses for this deck"
        raise InputError(cause, file=deck, remedy=model.no_cases_remedy)
    for case_id in wanted:
        if case_id not in known:
            remedy = f"Choose from {', '.join(known)}."
            raise InputError(f"there is no load case {case_id}", file=deck, remedy=remedy)
    return [case for case in model.cases if not wanted or case.id in wanted]
