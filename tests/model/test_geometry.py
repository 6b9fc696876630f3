"""Expected values come from elementary geometry and Mohr's circle."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from fepost.model import rotate_stress, shell_geometry


def one_shell(points, columns):
    nodes = np.full((1, 8), -1)
    nodes[0, columns] = range(len(points))
    return shell_geometry(np.array(points, float), nodes)


def test_trapezoid_area_and_centroid():
    shell = one_shell([(0, 0, 0), (4, 0, 0), (3, 3, 0), (1, 3, 0)], [0, 1, 2, 3])
    assert shell.area[0] == pytest.approx(9)
    assert shell.centroid[0] == pytest.approx([2, 3 * (4 + 2 * 2) / (3 * (4 + 2)), 0])
    assert shell.x_axis[0] == pytest.approx([1, 0, 0])


def test_triangle_frame_follows_its_first_edge():
    shell = one_shell([(0, 0, 0), (0, 3, 0), (0, 0, 6)], [0, 1, 2])
    assert shell.centroid[0] == pytest.approx([0, 1, 2])
    assert np.vstack([shell.x_axis, shell.y_axis, shell.normal]) == pytest.approx(np.eye(3)[[1, 2, 0]])


def test_quadratic_triangle_has_the_normal_of_its_surface_at_the_centre():
    # On z = x^2, which the element represents exactly, the slope at x = 1/3 is 2/3.
    flat = [(0, 0), (1, 0), (0, 1), (0.5, 0), (0.5, 0.5), (0, 0.5)]
    shell = one_shell([(x, y, x * x) for x, y in flat], [0, 1, 2, 4, 5, 6])
    assert shell.normal[0] == pytest.approx(np.array([-2, 0, 3]) / np.sqrt(13))


def test_pure_shear_has_its_principal_axes_at_45_degrees():
    assert rotate_stress(np.array([[0.0, 0, 50]]), np.array([np.pi / 4]))[0] == pytest.approx([50, -50, 0])


def test_global_tensor_of_a_turned_element():
    turn = Rotation.from_rotvec([0.3, -1.1, 0.7]).as_matrix()
    shell = one_shell(np.array([(0, 0, 0), (2, 0, 0), (2, 1, 0), (0, 1, 0)]) @ turn.T, [0, 1, 2, 3])
    tensor = turn @ np.array([[10, 3, 0], [3, -4, 0], [0, 0, 0]]) @ turn.T
    components = tensor[[0, 1, 2, 0, 1, 2], [0, 1, 2, 1, 2, 0]]
    assert shell.to_global(np.array([[10.0, -4, 3]]))[0] == pytest.approx(components)
    assert shell.from_global(components[None])[0] == pytest.approx([10, -4, 3])
