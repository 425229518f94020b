"""A foundation's rotational stiffness, and the settlement that a bridge can tolerate. Units are m, kN and rad."""

from collections.abc import Sequence
from itertools import pairwise

from pierlib.materials.laws import KPA_PER_MPA
from pierlib.pier.columns.foundation import FoundationColumns

RIGID = float("inf")
SOIL_SCATTER = 2.0  # a stiffness computed from the soil is tried both divided and multiplied by this
SETTLEMENT_PER_TILT = 11.459  # m/rad, on liquefiable ground: 0.05° to each cm (THALIS-NTUA report D8a, 2015)
# The permissible differential settlement of a span, divided by its length (Moulton and others).
CONTINUOUS_DECK_DISTORTION, SIMPLE_SPAN_DISTORTION = 0.004, 0.005


def rocking_stiffness(along: float, across: float, shear_modulus_MPa: float, poisson_ratio: float) -> float:
    """Return the rotational stiffness of a rigid rectangular footing on the soil's surface, in kNm/rad.

    The formulas are those of Gazetas (1991).
    `along` is the footing's size in the direction in which it rocks, and `across` is its other size, in m.
    """
    soil = KPA_PER_MPA * shear_modulus_MPa / (1 - poisson_ratio)
    inertia = across * along**3 / 12
    aspect = max(along, across) / min(along, across)
    if along <= across:  # about its long axis
        return float(soil * inertia**0.75 * aspect**0.25 * (2.4 + 0.5 / aspect))
    return float(3 * soil * inertia**0.75 * aspect**0.15)


def stiffness(pier: FoundationColumns, across: bool = False) -> float:
    """Return the best estimate of the foundation's rotational stiffness along the deck, or `across` it, in kNm/rad.

    It is computed from the soil and the footing if they are given, and is otherwise the user's own value.
    The value along the deck also serves across it, unless that has its own. With none, the base is rigid: infinite.
    """
    if pier.soil_shear_modulus_MPa and pier.footing_length_m and pier.footing_width_m:
        length, width = pier.footing_length_m, pier.footing_width_m
        sizes = (width, length) if across else (length, width)
        return rocking_stiffness(*sizes, pier.soil_shear_modulus_MPa, pier.soil_poisson_ratio)
    along = pier.foundation_stiffness_kNm_rad or RIGID
    return (pier.transverse_foundation_stiffness_kNm_rad or along) if across else along


def springs(pier: FoundationColumns, across: bool = False) -> tuple[float, ...]:
    """Return the rotational stiffnesses of the foundation that the analysis must try, in kNm/rad, the softest first.

    A given stiffness is the only one. One computed from the soil is uncertain, so half and twice its value are tried.
    """
    best_estimate = stiffness(pier, across)
    return (
        (best_estimate / SOIL_SCATTER, best_estimate * SOIL_SCATTER)
        if pier.soil_shear_modulus_MPa
        else (best_estimate,)
    )


def settlement_with(tilt: float) -> float:
    """Return the settlement, in m, that accompanies a footing's tilt, in rad, on liquefiable ground.

    The ratio is that of THALIS-NTUA report D8a (2015).
    """
    return SETTLEMENT_PER_TILT * abs(tilt)


def distortions(chainages: Sequence[float], settlements: Sequence[float]) -> list[float]:
    """Return each span's angular distortion: the differential settlement of its supports divided by its length.

    Both arguments have one value for each support, in m. The chainages must rise.
    """
    spans = list(pairwise(zip(chainages, settlements, strict=True)))
    if any(end <= start for (start, _), (end, _) in spans):
        raise ValueError("the supports' chainages must rise")
    return [abs(second - first) / (end - start) for (start, first), (end, second) in spans]


def permissible_distortion(is_continuous: bool = True) -> float:
    """Return the largest differential settlement per unit of span for a continuous deck, or else for simple spans."""
    return CONTINUOUS_DECK_DISTORTION if is_continuous else SIMPLE_SPAN_DISTORTION
