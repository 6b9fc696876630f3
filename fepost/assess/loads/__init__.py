"""Turns each load of a solved case into lateral pressure, or says why it is none."""
