"""The net sections of beams that get no stiffener check, and the stresses at which they trip or buckle."""

from dataclasses import dataclass

import numpy as np

from fepost.assess.account.doubts.doubt import OUTSTAND, plate_stress
from fepost.assess.members.subject import Subject
from fepost.assess.members.walls import net_sizes
from fepost.model import Section
from fepost.model.arrays import Bools, Floats
from fepost.panels.graph import least_by
from fepost.panels.members import NARROW_FLANGE, SLENDER_FLANGE, Profile, Role
from fepost.panels.pillars.sections import section_sizes

_TUBE = 0.15  # of E t/r: a quarter of the classical stress, for imperfections


@dataclass(frozen=True, eq=False, kw_only=True)
class BeamSections:
    """Per span; NaN where its section does not tell. Heights are from the plating."""

    area: Floats
    centroid: Floats  # 0 for one that is not known to stand on one side
    inertia: Floats  # about its own centroid, for bending out of the plating's plane
    depth: Floats
    web_area: Floats
    tripping: Floats  # its elastic stress; infinite with no flange
    local: Floats  # the least elastic stress of its web and of its flange
    shear: Floats  # the elastic shear stress of its web
    is_offset: Bools


def beam_sections(subject: Subject) -> BeamSections:
    """From the profile where there is one, and else from the deck's section as it is."""
    spans, steel = subject.members.spans, subject.stiffeners.span_scantlings
    every = np.arange(len(spans))
    net = subject.stiffeners.inputs.take(every)
    (hw, tw, bf, tf), is_offset = net_sizes(net), spans.web_direction.any(axis=1)
    web, flange, arm = hw * tw, bf * tf, hw + tf / 2
    centroid = (web * hw / 2 + flange * arm) / (web + flange)
    inertia = web * hw**2 / 3 + flange * arm**2 - (web + flange) * centroid**2

    is_centred = (spans.role == Role.FACE_PLATE) & ~is_offset
    of_flat = OUTSTAND * plate_stress(steel, every, tw, np.where(is_centred, hw / 2, hw))
    is_tee = net.profile == Profile.TEE
    of_flanged = np.minimum(
        4 * plate_stress(steel, every, tw, hw),
        OUTSTAND * plate_stress(steel, every, tf, np.where(is_tee, bf / 2, bf)),
    )
    area, least_inertia, of_walls = _as_in_deck(subject)
    is_known, is_assumed = net.profile != Profile.UNKNOWN, subject.walls.is_assumed
    least_inertia = np.where(is_assumed, NARROW_FLANGE * area**2 / 12, least_inertia)
    of_assumed = OUTSTAND * plate_stress(
        steel, every, np.sqrt(steel.yield_stress / 235), np.full(len(spans), SLENDER_FLANGE / 2)
    )
    of_walls = np.where(is_assumed, of_assumed, of_walls)
    return BeamSections(
        area=np.where(is_known, web + flange, area),
        centroid=np.where(is_known & is_offset, centroid, 0.0),
        inertia=np.where(is_known, inertia, least_inertia),
        depth=hw + tf,
        web_area=web,
        tripping=np.where(flange > 0, _tripping(subject, hw, tw, bf, tf), np.inf),
        local=np.where(is_known, np.where(flange > 0, of_flanged, of_flat), of_walls),
        shear=np.where(flange > 0, 5.34, 0.6) * plate_stress(steel, every, tw, hw),
        is_offset=is_known & is_offset,
    )


def _tripping(subject: Subject, hw: Floats, tw: Floats, bf: Floats, tf: Floats) -> Floats:
    """The elastic stress of a flanged beam that twists about its toe, which only the plating restrains."""
    members, modulus = subject.members, subject.stiffeners.span_scantlings.youngs_modulus
    spans, outline = members.spans, members.panels.outline
    span = spans.of_edge[outline.edge]
    t = least_by(span[span >= 0], subject.cells.t_net[outline.shell[span >= 0]], len(spans))
    plates = members.panels.rectangles
    b = np.nan_to_num(-least_by(plates.panel, -plates.b, len(members.panels)), neginf=np.inf)
    b = -least_by(span[span >= 0], -b[outline.patch[span >= 0]], len(spans))
    # Half the spring of unloaded plating, in series with the web's own bending.
    spring = modulus / (3 * b / t**3 + 4 * hw / tw**3) / 2
    warping = tf * bf**3 / 12 * hw**2
    length = np.fmin(spans.length, subject.stiffeners.inputs.take(np.arange(len(spans))).tripping_span)
    bending = np.maximum(np.pi**2 * modulus * warping / length**2, 2 * np.sqrt(spring * modulus * warping))
    twisting = modulus / 2.6 * (hw * tw**3 + bf * tf**3) / 3
    return (bending + twisting) / (tw * hw**3 / 3 + bf * tf * (hw**2 + bf**2 / 3))


def _as_in_deck(subject: Subject) -> tuple[Floats, Floats, Floats]:
    """The least area, inertia and local buckling stress among the sections of each span's elements."""
    model, in_span = subject.members.model, subject.members.in_span
    known = [(each.area, section_sizes(each).inertia, _local_strain(each)) for each in model.sections]
    section = np.append(np.full(len(model.shells), -1), model.lines.section)
    area, inertia, strain = (in_span.lowest(each[section]) for each in np.array([*known, [np.nan] * 3]).T)
    return area, inertia, strain * subject.stiffeners.span_scantlings.youngs_modulus


def _local_strain(section: Section) -> float:
    """A lower bound of the buckling stress over E, with every wall an outstand."""
    if section.outer_radius > 0:
        return _TUBE * (1 - section.inner_radius / section.outer_radius)
    ratios = [min(wall[2:]) / max(wall[2:]) for wall in section.walls]
    return 0.9 * OUTSTAND * min(ratios, default=np.nan) ** 2
