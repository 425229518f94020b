import numpy as np
import pytest

from pierlib.general.free_cantilever import ForceCurve, force_with_displacement
from pierlib.materials.laws import crept
from pierlib.section.moment_curvature import moment_curvature


@pytest.mark.parametrize(("displacement", "force"), [(0, 100), (0.5, 75), (1.5, 25), (2.5, -np.inf)])
def test_the_force_that_is_still_carried_further_on(displacement, force):
    """On a triangle, the best place is half the displacement before the peak."""
    triangle = ForceCurve(1, np.array([0, 1, 2.0]), np.array([0, 100, 0.0]), np.zeros(3), 100.0)
    assert force_with_displacement(triangle, displacement) == pytest.approx(force, abs=0.3)


def test_creep_stretches_the_concrete_and_not_the_steel(make_pier):
    young = make_pier(laws="design")
    stretched = make_pier(laws="design", eps_c2=0.004, eps_cu2=0.007)
    both = crept(young.material.packed(), 1.0), stretched.material.packed()
    ours, theirs = (moment_curvature(young.shape_at().geometry, laws, 0.05, 30_000).moment for laws in both)
    assert ours == pytest.approx(theirs, rel=1e-6, abs=1e-3)
