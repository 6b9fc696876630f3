"""A PyVista or meshio mesh with thickness and stress arrays, as a model. Neither library is imported."""

from fepost.model.meshes.cells import is_mesh
from fepost.model.meshes.convert import mesh_model

__all__ = ["is_mesh", "mesh_model"]
