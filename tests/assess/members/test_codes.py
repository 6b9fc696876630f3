"""The panels and the rules may not import each other, so each has its own codes, which must agree."""

from fepost.panels import members
from fepost.rules import shapes


def test_recognised_shapes_are_passed_to_the_rules_as_they_are():
    assert [(each.name, each) for each in members.Profile][1:] == [
        (each.name, each) for each in shapes.Profile
    ][1:]
    assert members.Profile.UNKNOWN == shapes.Profile.NONE
    assert members.PillarShape.__members__ == shapes.PillarSection.__members__
