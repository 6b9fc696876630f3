"""What holds alike for the four rule sets of the DIN 18800 and Johnson-Ostenfeld books."""

import inspect
import re
from dataclasses import replace

import numpy as np
import pytest

from fepost.rules import Edges, Plates, Stresses
from fepost.rules.din18800 import BKI_NAVAL, HATCH_S21A, columns, factors, interaction, lateral, proportions
from fepost.rules.interface import Kind, PanelSet
from fepost.rules.johnson_ostenfeld import HATCH_S21, KR_HSLC, craft_formulae, hatch_formulae
from fepost.rules.shapes import Curvature, Pillars, PillarSection, Profile, Stiffeners


def answers(rules, criterion):
    """All that a rule set says of members that between them meet each difference of the books."""
    rules = rules.configured(criterion, {})
    choice = np.random.default_rng(1).choice
    plates = Plates(
        a=2400,
        b=600,
        t=choice([5, 12], 500),
        yield_stress=355,
        youngs_modulus=choice([206000, 70000], 500),
        edges=choice(list(Edges), 500),
        opening_a=choice([0, 200], 500),
        corrosion=1,
    )
    profile = choice(list(Profile), 500)
    stiffeners = Stiffeners(profile=profile, hw=200, tw=7, bf=150, tf=8, u_inside=300, u_between=600)
    panels = PanelSet(
        plates=plates, stiffeners=stiffeners, curvature=Curvature(radius=choice([900, np.inf], 500))
    )
    tube = Pillars(section=PillarSection.TUBE, depth=114, tw=6, length=3000, yield_stress=235)
    return [
        vars(rules.prepare(panels)(Stresses(sigma_x=60, sigma_y=25, tau=20))),
        vars(rules.check_pillars(tube, np.array([50.0]))),
        rules.warnings(panels),
        rules.edge_restraint(stiffeners, plates.t),
        rules.von_mises_limit(plates.yield_stress, plates.youngs_modulus),
        [rules.allowable(criterion, kind) for kind in Kind],
        [rules.factors, rules.safety_factor, rules.is_legacy, rules.girder_restraint],
    ]


@pytest.mark.parametrize("parent", [BKI_NAVAL, HATCH_S21A, KR_HSLC, HATCH_S21], ids=lambda rules: rules.name)
def test_a_rule_set_derived_under_a_new_name_behaves_as_its_parent(parent):
    class Yard(type(parent)):
        name, source = "yard", "Our own standard"

    yard = Yard(replace(parent.book, name="yard")) if hasattr(parent, "book") else Yard()
    for criterion in parent.criteria:
        configured = yard.configured(criterion, {})
        assert (configured.name, configured.source) == ("yard", "Our own standard")
        np.testing.assert_equal(answers(yard, criterion), answers(parent, criterion))


@pytest.mark.parametrize(
    "module", [columns, factors, interaction, lateral, proportions, craft_formulae, hatch_formulae]
)
def test_each_formula_cites_its_clause(module):
    for name, function in inspect.getmembers(module, inspect.isfunction):
        if function.__module__ == module.__name__ and not name.startswith("_"):
            summary = function.__doc__.split("\n\n")[0]
            assert re.search(r"\((BKI Naval|Veritas III|KR|VRS) [^)]*\d", summary), name
