"""The scantlings and material of each cell, panel, stiffener and pillar."""

from dataclasses import dataclass, replace

import numpy as np

from fepost.assess.members.membership import Membership
from fepost.assess.members.reasons import Reasons
from fepost.job.options import YIELD_RANGE_MPA
from fepost.job.plan import Assignments
from fepost.model import InputError, Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.results.findings import EXCLUDED
from fepost.rules.common.materials import corrosion_addition

CORRODED_AWAY = "the corrosion addition leaves no thickness"


@dataclass(frozen=True, eq=False)
class Scantlings:
    """Thickness, corrosion and material, per cell or member. Where `reason` is not 0 they may be NaN."""

    t_net: Floats  # mm; NaN for line elements
    t_gross: Floats
    yield_stress: Floats
    youngs_modulus: Floats
    poisson_ratio: Floats
    corrosion: Floats
    corrosion_by_formula: Bools
    share_off: Floats  # how much of the addition is off the mesh already
    reason: Ints

    def of(self, members: Membership, reasons: Reasons) -> "Scantlings":
        """Per member, its cells' mean thickness and weakest material (S35 Sec.4, 2.1).

        It is excluded only if they all are.
        """
        is_excluded = self.reason == reasons.code(EXCLUDED)
        reason = members.highest(np.where(is_excluded, 0, self.reason))
        reason[members.all(is_excluded)] = reasons.code(EXCLUDED)
        yield_stress = members.lowest(self.yield_stress)
        modulus, poisson = members.lowest(self.youngs_modulus), members.lowest(self.poisson_ratio)
        reasons.mark(reason, np.isnan(modulus + poisson), "no isotropic elastic material")
        reasons.mark(reason, np.isnan(yield_stress), "no yield stress: give it with --yield or in the job")
        return Scantlings(
            t_net=members.mean(self.t_net),
            t_gross=members.mean(self.t_gross),
            yield_stress=yield_stress,
            youngs_modulus=modulus,
            poisson_ratio=poisson,
            corrosion=members.highest(self.corrosion),
            corrosion_by_formula=members.highest(self.corrosion_by_formula),
            share_off=members.lowest(self.share_off),
            reason=reason,
        )

    def take(self, rows: Ints) -> "Scantlings":
        return Scantlings(**{name: column[rows] for name, column in vars(self).items()})

    def addition(self, thickness: Floats) -> Floats:
        """The corrosion addition of parts of this thickness."""
        if not self.corrosion_by_formula.any():
            return self.corrosion
        by_formula = corrosion_addition(thickness, self.yield_stress)
        return np.where(self.corrosion_by_formula, np.maximum(by_formula, self.corrosion), self.corrosion)

    def net(self, thickness: Floats) -> Floats:
        """A modelled thickness as a net one. An absent part stays 0; one with nothing left is NaN."""
        net = thickness - np.where(self.share_off == 1, 0.0, (1 - self.share_off) * self.addition(thickness))
        return np.where(thickness == 0, 0.0, np.where(net > 0, net, np.nan))


def cell_scantlings(model: Model, given: Assignments, reasons: Reasons) -> Scantlings:
    """Each cell's material, from the user where given and otherwise from the deck, and its thickness."""
    shells, lines = model.shells, model.lines
    material = np.append(shells.material, lines.material)
    modulus = model.material_values("youngs_modulus", material)
    poisson = model.material_values("poisson_ratio", material)
    is_elastic = np.isfinite(modulus) & (modulus > 0) & (poisson >= 0) & (poisson <= 0.5)
    from_deck = model.material_values("yield_stress", material)
    from_deck[~((from_deck >= YIELD_RANGE_MPA[0]) & (from_deck <= YIELD_RANGE_MPA[1]))] = np.nan
    unsupported = (*(each.unsupported for each in model.properties), "")
    reason = reasons.adopt(np.append(shells.property, lines.property), unsupported)
    reason[given.excluded] = reasons.code(EXCLUDED)
    is_shell = np.arange(len(material)) < len(shells)
    modelled = np.append(shells.thickness, np.full(len(lines), np.nan))
    modelled[~(np.isfinite(modelled) & (modelled > 0))] = np.nan
    steel = Scantlings(
        t_net=modelled,
        t_gross=modelled,
        yield_stress=np.where(np.isnan(given.yield_stress), from_deck, given.yield_stress),
        youngs_modulus=np.where(is_elastic, modulus, np.nan),
        poisson_ratio=np.where(is_elastic, poisson, np.nan),
        corrosion=np.nan_to_num(np.fmax(given.corrosion, given.corrosion_minimum)),
        corrosion_by_formula=given.corrosion_by_formula,
        share_off=given.mesh_is_net + given.mesh_is_half / 2,
        reason=reason,
    )
    net = steel.net(modelled)
    reasons.mark(reason, is_shell & np.isnan(modelled), "no thickness")
    reasons.mark(reason, ~is_elastic, "no isotropic elastic material")
    _require_yield_stress(model, material[is_shell & (reason == 0) & np.isnan(steel.yield_stress)])
    reasons.mark(reason, is_shell & np.isnan(net), CORRODED_AWAY)
    gross = np.where(steel.share_off > 0, modelled + steel.share_off * steel.addition(modelled), modelled)
    return replace(steel, t_net=net, t_gross=gross)


def _require_yield_stress(model: Model, lacking: Ints) -> None:
    if len(lacking):
        material = model.materials[lacking.min()]
        given = material.yield_stress
        problem = "no yield stress" if np.isnan(given) else f"an implausible yield stress, {given:g} MPa"
        raise InputError(
            f"material {material.name} has {problem}",
            file=model.files[0] if model.files else None,
            remedy="Give it in MPa with --yield, such as 355, in a job file, or in the deck's material.",
        )
