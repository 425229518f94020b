"""The materials' properties, stress-strain laws, creep and shrinkage, against structuralcodes and the formulas."""

import numpy as np
import pytest
from pydantic import ValidationError
from structuralcodes.codes import ec2_2004, ec2_2023

from pierlib.materials import creep, en1992, names
from pierlib.materials.creep import Exposure
from pierlib.materials.laws import CONCRETE, START, STEEL, STIFFENED
from pierlib.materials.material import Material
from pierlib.section.kernel import locate, stress_at


def stress(material, role, strain):
    """Return the stress in MPa that the kernel reads from a material's packed law at a strain."""
    table, bounds = material.packed()
    return stress_at(table, np.uint64(locate(table, np.uint64(bounds[role, START]), strain)), strain)[0] / 1000


@pytest.mark.parametrize("fck", [fck for fck in en1992.CLASSES if fck <= 90])
def test_table_3_1_agrees_with_structuralcodes(fck):
    ours, code = en1992.concrete_2004(fck), ec2_2004
    theirs = (code.Ecm(fck + 8), code.fctm(fck), code.eps_c1(fck + 8), code.eps_cu1(fck), code.eps_c2(fck))
    theirs += (code.eps_cu2(fck), code.n_parabolic_rectangular(fck))
    # The formula for εc2 passes εcu2 by 0.02 % at C90, where we stop it.
    assert ours[:7] == pytest.approx(theirs, rel=3e-4 if fck == 90 else 1e-9)


@pytest.mark.parametrize("fck", en1992.CLASSES)
def test_the_2023_edition_agrees_with_structuralcodes(fck):
    ours, code = en1992.concrete_2023(fck), ec2_2023
    theirs = (code.Ecm(fck + 8), code.fctm(fck), code.eps_c1(fck + 8), code.eps_cu1(fck + 8), code.eta_cc(fck))
    assert (*ours[:4], ours.eta_cc) == pytest.approx(theirs, rel=1e-9)


@pytest.mark.parametrize("cement", "SNR")
@pytest.mark.parametrize(("fck", "humidity", "h0"), [(25, 50, 150), (30, 70, 400), (60, 85, 900)])
def test_creep_and_shrinkage_agree_with_structuralcodes(fck, humidity, h0, cement):
    member, code, fcm, t0 = Exposure(fck, humidity, h0, cement), ec2_2004, fck + 8, 14
    alphas = code.alpha_1(fcm), code.alpha_2(fcm)
    by_age = code.beta_t0(code.t0_adj(t0, code.alpha_cement(cement)))
    notional = code.phi_0(code.phi_RH(h0, fcm, humidity, *alphas), code.beta_fcm(fcm), by_age)
    basic = code.eps_cd_0(code.alpha_ds1(cement), code.alpha_ds2(cement), fcm, code.beta_RH(humidity))
    for t in (20, 400, 36_500):
        growth = code.beta_c(t0, t, code.beta_H(h0, fcm, humidity, code.alpha_3(fcm)))
        assert creep.creep_coefficient(member, t, t0) == pytest.approx(code.phi(notional, growth), rel=1e-9)
        drying = code.eps_cd(code.beta_ds(t, 3, h0), code.k_h(h0), basic)
        autogenous = code.eps_ca(code.beta_as(t), code.eps_ca_inf(fck))
        assert creep.shrinkage(member, t, 3) == pytest.approx(drying + autogenous, rel=1e-9)


@pytest.mark.parametrize("concrete", ["C12", "C30", "C50", "C70", "C90"])
def test_the_tabulated_laws_follow_the_formulas(concrete):
    nonlinear, design = Material(concrete=concrete), Material(concrete=concrete, laws="design", alpha_cc=0.85)
    p, fc = nonlinear.properties, 1.1 * 1.15 / 1.5 * nonlinear.fck
    k = 1.05 * p.Ec_MPa * p.eps_c1 / fc
    for share in np.linspace(0, 1, 41):
        eta = share * p.eps_cu1 / p.eps_c1
        exact = fc * (k * eta - eta**2) / (1 + (k - 2) * eta)
        assert stress(nonlinear, CONCRETE, eta * p.eps_c1) == pytest.approx(exact, abs=2e-4 * fc)
        strain = share * p.eps_cu2
        exact = 0.85 * design.fck / 1.5 * (1 - max(1 - strain / p.eps_c2, 0) ** p.n)
        assert stress(design, CONCRETE, strain) == pytest.approx(exact, abs=2e-4 * fc)


def test_tension_stiffens_but_is_absent_from_the_failure_law():
    material = Material(Ec_MPa=30_000)
    fctm = material.properties.fctm_MPa
    strains = -fctm / 30_000 * np.array([0.5, 1, 10.5, 20, 30])
    assert [stress(material, STIFFENED, e) for e in strains] == pytest.approx(-fctm * np.array([0.5, 1, 0.5, 0, 0]))
    assert stress(material, CONCRETE, strains[1]) == 0


def test_steel_is_alike_both_ways():
    for sign in (1, -1):
        assert [sign * stress(Material(), STEEL, sign * e) for e in (1e-3, 2.75e-3, 0.01)] == pytest.approx(
            [200, 550, 605]
        )
        assert sign * stress(Material(laws="design"), STEEL, sign * 0.009) == pytest.approx(500 / 1.15)


def test_a_table_is_the_law_as_given():
    material = Material(
        fck_MPa=150, concrete_table=[(0, 0), (0.003, 135), (0.004, 150)], steel_table=[(0.002, 400), (0.05, 640)]
    )
    assert [stress(material, CONCRETE, e) for e in (0.001, 0.0035)] == pytest.approx([45, 142.5])
    assert stress(material, STEEL, -0.026) == pytest.approx(-520)
    assert material.Ec == pytest.approx(45_000)


@pytest.mark.parametrize("typed", ["C30", "c30/37", "HA-30", " C 30/37", "HA-30/B/20/IIa"])
def test_concrete_classes_as_typed(typed):
    assert names.concrete_class(typed) == "C30/37"


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"concrete": "C30/45"}, "is C30/37"),
        ({"concrete": "C33"}, "no concrete class"),
        ({"steel": "S355"}, "no steel grade"),
        ({"concrete": "C100"}, "ends at fck = 90"),
        ({"Ec_MPa": 6000}, "too low"),
        ({"eps_c1": 0.004}, "over eps_cu1"),
        ({"concrete_table": [(2, 30), (3.5, 30)]}, "strains are fractions"),
        ({"concrete_table": [(0.002, 30), (0.001, 20)]}, "point 2"),
        ({"steel_table": [(0.002, 400), (0.05, 300)]}, "must not fall"),
    ],
)
def test_senseless_materials_are_refused(given, message):
    with pytest.raises(ValidationError, match=message):
        Material(**given)


@pytest.mark.parametrize(
    ("given", "strain", "stress"),
    [
        ({}, 0.045, 550 * 1.0715),
        ({"steel": "B500A"}, 0.0225, 574.4),
        ({"steel": "B500C"}, 0.0675, 623.9),
        ({"eps_su": 0.01}, 0.01, 556.75),
        ({"eps_su": 0.1}, 0.045, 550 * 1.0715),
        ({"hardening": 1.2}, 0.01, 660),
        ({"steel_curve": "thesis"}, 0.01, 605),
    ],
)
def test_where_a_piers_steel_ends(make_pier, given, strain, stress):
    law = make_pier(**given).material.steel_law("nonlinear")
    assert (law.upper, law.compression[-1][-1]) == pytest.approx((strain, stress), rel=1e-4)


def test_a_piers_concrete_carries_alpha_cc_and_eta_cc(make_pier):
    assert make_pier().material.design_strength == pytest.approx(17)
    brittle = make_pier(concrete="C80", edition=2023, Ec_MPa=None).material
    assert brittle.design_strength == pytest.approx(0.85 * 0.5 ** (1 / 3) * 80 / 1.5)
    peak = max(piece[-1] for piece in brittle.concrete_law("nonlinear").compression)
    assert peak == pytest.approx(1.1 * 1.15 * 0.5 ** (1 / 3) * 80 / 1.5, rel=1e-3)
