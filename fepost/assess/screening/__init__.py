"""Checks beside buckling: the membrane stress and the mesh. They enter neither eta nor the verdict."""
