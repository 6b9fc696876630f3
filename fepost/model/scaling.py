"""Conversion of a model from its file's units to N, mm and MPa."""

from dataclasses import replace
from functools import partial

from fepost.model.errors import InputError
from fepost.model.loads import CaseResults, LoadCase
from fepost.model.model import Model
from fepost.model.units import Units, parse_units, plausible_units


def choose_units(model: Model, name: str | None) -> Units:
    """The named system, or the only one that fits the model's modulus and thicknesses."""
    if name is not None:
        return parse_units(name)
    fitting = _fitting_units(model)
    if len(fitting) != 1:
        raise InputError(
            "the units cannot be told from Young's modulus and the shell thicknesses",
            file=model.files[0] if model.files else None,
            remedy="Name them with --units, such as mm-N, m-N, m-kN or in-lbf.",
        )
    return fitting[0]


def _fitting_units(model: Model) -> list[Units]:
    moduli = model.material_values("youngs_modulus", model.shells.material)
    return plausible_units(moduli, model.shells.thickness)


def in_product_units(model: Model, units: Units) -> Model:
    """The model in N, mm and MPa, given that it is in `units`."""
    fitting = [each.name for each in _fitting_units(model)]
    if fitting and units.name not in fitting:
        doubt = f"The units were given as {units.name}, but modulus and thicknesses suggest {fitting[0]}."
        model = replace(model, warnings=(*model.warnings, doubt))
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
