"""The effects of a foundation's spring and tilt on the simplified methods across the deck. Units are m, kN and rad."""

import numpy as np

from pierlib.checks.transverse.first_order import NoDesignMoment, section_properties
from pierlib.checks.working import Working
from pierlib.materials.laws import KPA_PER_MPA
from pierlib.pier import foundation
from pierlib.pier.model import Pier


def softest_spring(pier: Pier, across: bool = True) -> float:
    """Return the foundation's rotational stiffness in kNm/rad, across the deck or along it. It is infinite if rigid.

    A stiffness that comes from the soil has a range. Its lower end is taken,
    since the softest foundation lets the pier sway most, and so gives the largest second-order moment.
    """
    return foundation.springs(pier, across)[0]


def factored_tilt(pier: Pier) -> float:
    """Return the design value of the foundation's tilt, in rad: its absolute value times γG.

    A tilt moves the pier's top sideways, so the simplified methods add its moment to that across the deck.
    Its sign is dropped, so that it always counts in the harmful sense.
    """
    return pier.gamma_g * abs(pier.foundation_tilt)


def _relative_flexibility(pier: Pier, across: bool) -> float:
    """Return the foundation's relative flexibility k = EI/(kθ·L), for the effective length (EN 1992-1-1 5.8.3.2(3)).

    EI is that of the pier's largest uncracked section, which is on the safe side. A rigid base has k = 0.
    """
    sections = section_properties(pier)
    inertia = (sections.inertia if across else sections.inertia_along).max()
    return float(KPA_PER_MPA * pier.material.Ec * inertia / (softest_spring(pier, across) * pier.height_m))


def length_factor_of_spring(pier: Pier, across: bool = True) -> float:
    """Return a cantilever's effective length on its foundation's spring, over that on a rigid base.

    A foundation that rotates lowers the buckling load, so the simplified methods multiply l0 by this ratio.
    The ratio is 1 or more. It follows from EN 1992-1-1 eq. 5.16 with a free top.
    """
    k = _relative_flexibility(pier, across)
    return float(max(np.sqrt(1 + 10 * k) / 2, 1 + k / (1 + k)))


def write_effective_length(pier: Pier, effective_length: float, w: Working) -> None:
    """Record in `w` how the effective length l0 across the deck, in m, follows from the pier's height L.

    The calculation sheet's later formulas for second order name l0. `w` must already hold L.
    The foundation's spring is shown only if it has lengthened l0.
    """
    formula = f"{pier.transverse_length_factor:g}·{{L}}"
    if effective_length > pier.transverse_length_factor * pier.height_m:
        w.add("kθ", "the foundation's spring across the deck", softest_spring(pier), "kNm/rad")
        k = _relative_flexibility(pier, across=True)
        w.add("k", "Ecm·I/(kθ·L), with the largest gross I", k, "", "EN 1992-1-1 5.8.3.2(3)")
        # This is eq. 5.16 with a free top, divided by its value of 2 on a rigid base, to scale the user's own factor.
        formula += "·max(√(1 + 10·{k})/2, 1 + {k}/(1 + {k}))"
    w.add("l0", formula, effective_length, "m")


def moment_from_base_rotation(pier: Pier, top_load: float, moment: float) -> float:
    """Return the second-order moment in kNm that the foundation's rotation adds across the deck. It is zero if rigid.

    A base `moment` M, in kNm, turns the foundation's spring kθ, which moves the top of a pier of height L sideways.
    The axial `top_load` N, in kN, then adds M·N·L/(kθ − N·L), which the design moment must include.
    If N·L reaches kθ, the pier overturns on its spring, and `NoDesignMoment` is raised.
    """
    overturning_stiffness, spring = top_load * pier.height_m, softest_spring(pier)
    if overturning_stiffness >= spring:
        raise NoDesignMoment("stability", "the foundation's spring is too soft to keep the pier stable across the deck")
    return moment * overturning_stiffness / (spring - overturning_stiffness)
