"""What each panel is in the ship's structure, told from topology and lengths alone."""

from fepost.panels.classing.classes import Classes, Construction, Course, Location, classify

__all__ = ["Classes", "Construction", "Course", "Location", "classify"]
