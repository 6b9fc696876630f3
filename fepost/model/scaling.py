"""Conversion of a model from its file's units to N, mm and MPa."""

from dataclasses import replace
from functools import partial

from fepost.model.errors import InputError
from fepost.model.facts import Fact, FactKind
from fepost.model.loads import CaseResults, LoadCase
from fepost.model.model import Model
from fepost.model.units import Plating, Units, parse_units


def choose_units(model: Model, name: str | None) -> Units:
    """The named system, or the declared one, or the only one that fits the modulus and thicknesses."""
    if name is not None or model.declared_units:
        return parse_units(model.declared_units if name is None else name)
    fitting = _plating(model).fitting()
    if len(fitting) != 1:
        raise InputError(
            "the units cannot be told from Young's modulus and the shell thicknesses",
            file=model.files[0] if model.files else None,
            remedy="Name them with --units, such as mm-N, m-N, m-kN or in-lbf.",
        )
    return fitting[0]


def require_possible_units(model: Model) -> None:
    """Refuse to check a converted model whose units are wrong. It may still be looked at."""
    if model.units and (error := _wrong_units(model, model.units)):
        raise error


def _plating(model: Model) -> Plating:
    """In the file's units, whether or not the model has been converted."""
    moduli = model.material_values("youngs_modulus", model.shells.material)
    found, units = Plating.typical(moduli, model.shells.thickness), model.units
    return Plating(found.modulus / units.stress, found.thickness / units.length) if units else found


def _wrong_units(model: Model, units: Units) -> InputError | None:
    deck, declared, plating = next(iter(model.files), None), model.declared_units, _plating(model)
    if declared and parse_units(declared).name != units.name:
        cause = f"the units were given as {units.name}, but the deck declares {declared}"
        return InputError(cause, file=deck, remedy="Leave them out, or correct the deck's declaration.")
    if not plating.is_impossible(units):
        return None
    fitting = [*plating.fitting(), *plating.metal_in()]
    remedy = "Correct the deck's declaration of its units" if declared else "Give the deck's own with --units"
    remedy += f": {fitting[0].name} fits." if fitting else "."
    return InputError(f"{plating.described(units)}, so the units must be wrong", file=deck, remedy=remedy)


def _with_doubts(model: Model, units: Units) -> Model:
    plating = _plating(model)
    fitting = [each.name for each in plating.fitting()]
    if error := _wrong_units(model, units):
        doubt = f"This model cannot be checked: {error.cause}. {error.remedy}"
    elif fitting and units.name not in fitting:
        doubt = f"The units are taken as {units.name}, but modulus and thicknesses suggest {fitting[0]}."
    elif not plating.is_metal(units) and (rarer := plating.metal_in()):
        text = f"The units may be wrong: {plating.described(units)}, and in {rarer[0].name} it is metal."
        remedy = f"If it is steel or aluminium, give --units {rarer[0].name}."
        return replace(model, facts=(*model.facts, Fact(FactKind.DOUBTFUL_VALUE, "units", text, remedy)))
    else:
        return model
    return replace(model, warnings=(doubt, *model.warnings))


def in_product_units(model: Model, units: Units) -> Model:
    """The model in N, mm and MPa, given that it is in `units`."""
    model = _with_doubts(model, units)
    length, stress = units.length, units.stress
    if length == stress == 1:
        return replace(model, units=units)
    shells = model.shells
    return replace(
        model,
        units=units,
        nodes=replace(model.nodes, xyz=model.nodes.xyz * length),
        shells=replace(shells, thickness=shells.thickness * length, offset=shells.offset * length),
        lines=replace(model.lines, offset=model.lines.offset * length),
        sections=tuple(section.scaled(length) for section in model.sections),
        materials=tuple(
            replace(
                each, youngs_modulus=each.youngs_modulus * stress, yield_stress=each.yield_stress * stress
            )
            for each in model.materials
        ),
        cases=tuple(replace(case, read=partial(_read_scaled, case, stress, length)) for case in model.cases),
    )


def _read_scaled(case: LoadCase, stress: float, length: float) -> CaseResults:
    read = case.read()
    return replace(
        read,
        membrane=read.membrane * stress,
        axial=read.axial * stress,
        pressure=read.pressure * stress,
        loads=tuple(each.scaled(stress, length) for each in read.loads),
    )
