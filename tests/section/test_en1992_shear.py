"""EN 1992-1-1 6.2 against structuralcodes, which works in N and mm."""

import numpy as np
import pytest
from structuralcodes.codes.ec2_2004 import shear as peer

from pierlib.section.codes import en1992_shear as ours


def random_web(seed):
    """Return a random web's bw, d, fck, fcd and ν·fcd."""
    uniform = np.random.default_rng(seed).uniform
    fck = uniform(20, 90)
    return uniform(0.2, 3), uniform(0.15, 6), fck, fck / 1.5, ours.strength_reduction(fck) * fck / 1.5


@pytest.mark.parametrize("seed", range(40))
def test_the_concrete_alone_agrees_in_tension_and_compression(seed):
    width, depth, fck, fcd, strut = random_web(seed)
    uniform = np.random.default_rng([seed, 1]).uniform
    area, steel = 1.2 * width * depth, uniform(0, 0.03) * width * depth
    load = 1e3 * uniform(-6, 12) * area
    ratio, stress = ours.steel_ratio(steel, width, depth), ours.axial_stress(load, area, fcd)
    computed = 1e3 * width * depth * ours.concrete_stress(0.12, ours.size_factor(depth), ratio, fck, stress)
    expected = peer.VRdc(fck, 1e3 * depth, 1e6 * steel, 1e3 * width, 1e3 * load, 1e6 * area, fcd)
    assert computed == pytest.approx(max(expected, 0) / 1e3)
    limit = peer.VEdmax_unreinf(1e3 * width, 1e3 * depth, fck, fcd)
    assert ours.unreinforced_limit(width, depth, strut) == pytest.approx(limit / 1e3)


@pytest.mark.parametrize("seed", range(40))
def test_the_truss_is_the_best_of_every_angle(seed):
    """structuralcodes raises αcw for any compression, so it is given no axial load."""
    width, z, fck, fcd, strut = random_web(seed)
    links, fyd = np.exp(np.random.default_rng([seed, 2]).uniform(-7, -3.5)) * width, 500 / 1.15
    by_angle = [
        min(
            peer.VRds(1e6 * links, 1e3, 1e3 * z, angle, 500),
            peer.VRdmax(1e3 * width, 1e3 * z, fck, angle, 0, 1e6, fcd),
        )
        for angle in np.linspace(21.802, 45, 400)
    ]
    cot = ours.best_cot_theta(links, width, fyd, strut, 2.5)
    computed = min(ours.link_resistance(links, z, fyd, cot), ours.strut_resistance(width, z, strut, cot))
    assert 1 <= computed / (max(by_angle) / 1e3) + 1e-9 < 1.002
    useful = min(links, width * strut / fyd / 2)
    assert ours.required_links(computed, width, z, fyd, strut, 2.5) == pytest.approx(useful, rel=1e-6)


@pytest.mark.parametrize("share", [0.1, 0.4, 0.7, 0.9])
def test_prestress_only_ever_lowers_the_struts(share):
    assert ours.prestress_factor(share * 20, 20) == pytest.approx(min(peer.alpha_cw(share * 20, 1, 20), 1))
