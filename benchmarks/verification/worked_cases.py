"""The worked cases of the rule sets beside S35. Their references are separate calculations."""

from collections.abc import Iterator

import numpy as np

from benchmarks.verification.markdown import compared, section_of, table
from fepost.rules import Plates, Stresses
from fepost.rules.din18800 import BKI_NAVAL, HATCH_S21A
from fepost.rules.interface import PanelSet, RuleSet
from fepost.rules.johnson_ostenfeld import HATCH_S21, KR_HSLC
from fepost.rules.shapes import Curvature, Ends, Pillars, PillarSection, Profile, Stiffeners

Case = tuple[RuleSet, str, float, float]  # the rules, the member, the reference and the result
TUBE = Pillars(section=PillarSection.TUBE, depth=114.3, tw=6.3, length=3000, yield_stress=235)


def section() -> str:
    rows = [
        [
            *compared(f"`{rules.name}`: {member}", reference, result, 7)[:3],
            f"{100 * (result / reference - 1):+.5f} %",
        ]
        for rules, member, reference, result in (*_din_18800(), *_johnson_ostenfeld())
    ]
    return section_of(
        "Other rule sets",
        "`eta` of twelve worked cases of the [DIN 18800](../method/din18800.md) and "
        "[Johnson-Ostenfeld](../method/johnson-ostenfeld.md) rule sets; one of them has two members. The "
        "references are separate calculations to six digits with the same reading of the books, so they test "
        "the coding alone. The inputs are in `benchmarks/verification/worked_cases.py`.",
        table(("Case", "Reference", "fepost", "Deviation"), rows),
    )


def _plate(rules: RuleSet, plate: Plates, stresses: Stresses, **curvature: float) -> float:
    panel = PanelSet(plates=plate, stiffeners=Stiffeners(), curvature=Curvature(**curvature))
    return rules.prepare(panel)(stresses).eta_act[0]


def _stiffener(rules: RuleSet, plate: Plates, stiffener: Stiffeners, stresses: Stresses) -> float:
    panel = PanelSet(plates=plate, stiffeners=stiffener, curvature=Curvature())
    return rules.prepare(panel)(stresses).eta_stiffener[0]


def _din_18800() -> Iterator[Case]:
    plate = Plates(a=2400, b=600, t=8, yield_stress=355, f_long=1.1)
    yield BKI_NAVAL, "plate", 0.996773, _plate(BKI_NAVAL, plate, Stresses(sigma_x=120, sigma_y=50, tau=40))

    plate = Plates(a=3000, b=700, t=9, yield_stress=315, f_long=1.2)
    load = Stresses(sigma_x=-40, sigma_y=60, psi_y=-0.5, tau=50)
    yield HATCH_S21A, "plate with tension and a gradient", 0.812908, _plate(HATCH_S21A, plate, load)

    plate, load = Plates(a=2400, b=1200, t=12, yield_stress=235), Stresses(sigma_x=130, sigma_y=60, tau=30)
    yield BKI_NAVAL, "bilge strake", 0.877147, _plate(BKI_NAVAL, plate, load, radius=1500, single_field=True)

    plate = Plates(a=3000, b=650, t=9, yield_stress=315, corrosion=2)
    angle = Stiffeners(profile=Profile.ANGLE, hw=125, tw=7, bf=75, tf=10)
    load = Stresses(sigma_x=130, sigma_y=45, tau=30, pressure=0.03)
    yield HATCH_S21A, "continuous angle under pressure", 0.942993, _stiffener(HATCH_S21A, plate, angle, load)

    plate, load = Plates(a=1800, b=500, t=6, yield_stress=355, corrosion=0.5), Stresses(sigma_x=70, tau=20)
    bar = Stiffeners(profile=Profile.FLAT, hw=100, tw=8, ends=Ends.SNIPED)
    yield BKI_NAVAL, "sniped flat bar", 0.886309, _stiffener(BKI_NAVAL, plate, bar, load)

    rules = BKI_NAVAL.configured("LCC", {"cargo_area": True})
    yield rules, "tubular pillar", 0.805402, rules.check_pillars(TUBE, np.array([110.0])).eta_act[0]


def _johnson_ostenfeld() -> Iterator[Case]:
    plate = Plates(a=1500, b=500, t=7, yield_stress=235, f_long=1.1)
    yield KR_HSLC, "steel plate", 0.761026, _plate(KR_HSLC, plate, Stresses(sigma_x=70, sigma_y=20, tau=30))

    aluminium = {"b": 300, "t": 5, "yield_stress": 215, "youngs_modulus": 69000, "f_long": 1.21}
    rules, load = (
        KR_HSLC.configured("general", {"eta_G": 0.75}),
        Stresses(sigma_x=25, sigma_y=12, psi_y=0.5, tau=15),
    )
    yield rules, "aluminium girder web", 0.711928, _plate(rules, Plates(a=420, **aluminium), load)

    tee, load = Stiffeners(profile=Profile.TEE, hw=70, tw=4, bf=40, tf=6), Stresses(sigma_x=80, sigma_y=15)
    yield KR_HSLC, "aluminium tee", 0.606952, _stiffener(KR_HSLC, Plates(a=1200, **aluminium), tee, load)

    plating = {"a": 3200, "b": 650, "yield_stress": 315, "f_long": 1.21, "is_plating": True}
    load = Stresses(sigma_x=110, sigma_y=35, psi_y=0.6)
    yield HATCH_S21, "plating", 0.791707, _plate(HATCH_S21, Plates(t=10, **plating), load)
    web = Plates(a=2400, b=800, t=8, yield_stress=315, is_web=True)
    yield HATCH_S21, "girder web of the same case", 0.834160, _plate(HATCH_S21, web, Stresses(tau=70))

    tee, load = Stiffeners(profile=Profile.TEE, hw=250, tw=7, bf=60, tf=8), Stresses(sigma_x=150)
    yield HATCH_S21, "tee", 0.802969, _stiffener(HATCH_S21, Plates(t=13, **plating), tee, load)

    rules = KR_HSLC.configured("general", {"eta_G": 0.8})
    yield rules, "tubular pillar", 0.808798, rules.check_pillars(TUBE, np.array([70.0])).eta_act[0]
