"""The quick search for a section's limit in a skew direction, against the full one for its resistance."""

import numpy as np
import pytest

from pierlib.checks.reinforced import Reinforced
from pierlib.general.biaxial.cantilever import Orientation
from pierlib.general.biaxial.stages import AXIAL, MOMENT_ACROSS, MOMENT_ALONG, worst_on_resistance
from pierlib.pier.reinforcement import Steel
from pierlib.section.resistance import Resistance, section_laws
from tests.piers import random_pier


@pytest.mark.parametrize("seed", range(32))
def test_the_limit_on_a_ray_is_the_sections_resistance(seed):
    random = np.random.default_rng(seed)
    omega = random.uniform(8, 80)
    reinforced = Reinforced(random_pier(seed), Steel(omega, omega))
    shape = reinforced.pier.shape_at()
    laws = section_laws(reinforced.case.material, shape, reinforced.pier.laws)
    section = Resistance(shape.geometry, laws, reinforced.steel.area(shape, 0.0))
    cantilever = reinforced.model.shaft.cantilever(reinforced.steel, laws, laws, Orientation())
    for share, direction in zip(random.uniform(0, 0.7, 6), random.uniform(0, 2 * np.pi, 6), strict=True):
        load, base = share * section.axial_limits()[1], np.zeros((1, 5))
        base[0, [AXIAL, MOMENT_ACROSS, MOMENT_ALONG]] = load, np.cos(direction), np.sin(direction)
        utilisation, _ = worst_on_resistance(cantilever, base)
        assert 1 / utilisation == pytest.approx(float(section.moment(load, direction)), rel=3e-3)
