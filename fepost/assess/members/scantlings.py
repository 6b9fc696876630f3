"""Net sizes and material of each panel, stiffener and column."""

from dataclasses import dataclass, replace

import numpy as np

from fepost.assess.members.membership import Membership
from fepost.assess.members.reasons import Reasons
from fepost.job.options import YIELD_RANGE_MPA
from fepost.job.plan import Assignments
from fepost.model import InputError, Model
from fepost.model.arrays import Bools, Floats, Ints
from fepost.panels.members import Profiles
from fepost.results.findings import EXCLUDED
from fepost.rules.common.materials import corrosion_addition

CORRODED_AWAY = "the corrosion addition leaves no thickness"


@dataclass(frozen=True, eq=False)
class Steel:
    """Per cell or member: its material and corrosion. Where `reason` is not 0 the rest may be NaN."""

    yield_stress: Floats
    youngs_modulus: Floats
    poisson_ratio: Floats
    corrosion: Floats
    corrosion_by_formula: Bools
    mesh_is_net: Bools
    reason: Ints

    def of(self, members: Membership, reasons: Reasons) -> "Steel":
        """Per member, the weakest of its cells' (S35 Sec.4, 2.1). Excluded only if they all are."""
        is_excluded = self.reason == reasons.code(EXCLUDED)
        reason = members.highest(np.where(is_excluded, 0, self.reason))
        reason[members.all(is_excluded)] = reasons.code(EXCLUDED)
        yield_stress = members.lowest(self.yield_stress)
        modulus, poisson = members.lowest(self.youngs_modulus), members.lowest(self.poisson_ratio)
        reasons.mark(reason, np.isnan(modulus + poisson), "no isotropic elastic material")
        reasons.mark(reason, np.isnan(yield_stress), "no yield stress: give it with --yield or in the job")
        return Steel(
            yield_stress=yield_stress,
            youngs_modulus=modulus,
            poisson_ratio=poisson,
            corrosion=members.highest(self.corrosion),
            corrosion_by_formula=members.highest(self.corrosion_by_formula),
            mesh_is_net=members.all(self.mesh_is_net),
            reason=reason,
        )

    def addition(self, thickness: Floats) -> Floats:
        """The corrosion addition of parts of this thickness."""
        if not self.corrosion_by_formula.any():
            return self.corrosion
        by_formula = corrosion_addition(thickness, self.yield_stress)
        return np.where(self.corrosion_by_formula, np.maximum(by_formula, self.corrosion), self.corrosion)

    def net(self, thickness: Floats) -> Floats:
        """A modelled thickness as a net one. An absent part stays 0; one with nothing left is NaN."""
        net = thickness - np.where(self.mesh_is_net, 0.0, self.addition(thickness))
        return np.where(thickness == 0, 0.0, np.where(net > 0, net, np.nan))

    def net_profiles(self, profiles: Profiles) -> Profiles:
        return replace(profiles, tw=self.net(profiles.tw), tf=self.net(profiles.tf))


@dataclass(frozen=True, eq=False)
class Thickness:
    """Per cell or panel, in mm."""

    net: Floats
    gross: Floats

    def of(self, members: Membership) -> "Thickness":
        """Per member, the mean by area."""
        return Thickness(members.mean(self.net), members.mean(self.gross))


def cell_steel(model: Model, given: Assignments, reasons: Reasons) -> tuple[Steel, Thickness]:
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
    steel = Steel(
        yield_stress=np.where(np.isnan(given.yield_stress), from_deck, given.yield_stress),
        youngs_modulus=np.where(is_elastic, modulus, np.nan),
        poisson_ratio=np.where(is_elastic, poisson, np.nan),
        corrosion=np.nan_to_num(given.corrosion),
        corrosion_by_formula=given.corrosion_by_formula,
        mesh_is_net=given.mesh_is_net,
        reason=reason,
    )
    is_shell = np.arange(len(material)) < len(shells)
    modelled = np.append(shells.thickness, np.full(len(lines), np.nan))
    modelled[~(np.isfinite(modelled) & (modelled > 0))] = np.nan
    net = steel.net(modelled)
    reasons.mark(reason, is_shell & np.isnan(modelled), "no thickness")
    reasons.mark(reason, ~is_elastic, "no isotropic elastic material")
    _require_yield_stress(model, material[is_shell & (reason == 0) & np.isnan(steel.yield_stress)])
    reasons.mark(reason, is_shell & np.isnan(net), CORRODED_AWAY)
    return steel, Thickness(net, np.where(given.mesh_is_net, modelled + steel.addition(modelled), modelled))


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
