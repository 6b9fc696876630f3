"""Changes the scantlings of single elements of a generated structure, so that it can be solved again."""

from collections.abc import Mapping
from dataclasses import replace

from fepost_samples.structure import Profile, Structure


def resized(
    structure: Structure, thickness: Mapping[int, float], profiles: Mapping[tuple[int, int], Profile]
) -> Structure:
    """The structure with a new `thickness` by shell index, and `profiles` by a beam's nodes, lower first.

    Each changed element moves to a new group of its old material. The loads stay as they are.
    """
    shells, beams = list(structure.shells), list(structure.beams)
    plating, sections = dict(structure.plating), dict(structure.profiles)
    for index, t in thickness.items():
        old = shells[index].group
        shells[index] = replace(shells[index], group=(group := f"{old}_T{round(10 * t)}"))
        plating[group] = replace(plating[old], thickness=t)
    groups: dict[tuple[str, Profile], str] = {}
    for index, beam in enumerate(beams):
        if profile := profiles.get((min(beam.nodes), max(beam.nodes))):
            group = groups.setdefault((beam.group, profile), f"{beam.group}_P{len(groups) + 1}")
            beams[index] = replace(beam, group=group)
            sections[group] = replace(profile, material=sections[beam.group].material)
    used = {each.group for each in shells} | {each.group for each in beams}
    return replace(
        structure,
        shells=shells,
        beams=beams,
        plating={name: each for name, each in plating.items() if name in used},
        profiles={name: each for name, each in sections.items() if name in used},
    )
