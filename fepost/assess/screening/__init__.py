"""Measures beside buckling: the membrane stresses against their limits, and the mesh."""
