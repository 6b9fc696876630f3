"""Thresholds of panel finding."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class FindingSettings:
    """The thresholds by which panels and stiffeners are found. Angles in degrees, lengths in mm."""

    knuckle_angle: float = 10.0  # a single fold above this ends a panel
    curved_fold_angle: float = 30.0  # a run of like folds up to this is one curved panel
    warp_angle: float = 5.0  # normals within this of their middle direction are still plane
    corner_angle: float = 5.0  # an outline that turns less than this runs straight on
    merge_distance: float = 0.1  # nodes closer than this are one
    dummy_area: float = 10.0  # mm2; a line element with less supports nothing
    stiffener_depth: float = 650.0  # a deeper web or beam is a primary supporting member
    primary_depth_ratio: float = 1.8  # so is one this many times as deep as a stiffener that it crosses
    corrugation_angle: float = 30.0  # the least fold at the corners of a corrugation
