"""The formulas of EN 1337-3 5.3.3 for a laminated elastomeric pad. Units are m, kN, kPa and rad."""

from typing import NamedTuple, Self

from pierlib.materials.laws import KPA_PER_MPA
from pierlib.pier.columns.bearing import BearingColumns

BULK_MODULUS = 2000 * KPA_PER_MPA
MAX_SHEAR_STRAIN, MAX_TOTAL_STRAIN = 1.0, 7.0
MIN_PRESSURE = 3 * KPA_PER_MPA  # under the permanent load, on a pad that is held by friction alone
ROTATION_FACTOR = 3.0  # Kr,d
_ON_CONCRETE = 0.6 * KPA_PER_MPA  # Kf


class Pad(NamedTuple):
    """One laminated elastomeric pad.

    `length` and `width` are the sizes of its steel plates along the deck and across it, in m.
    It has `layers` layers of elastomer, each `layer` m thick, with a `shear_modulus` G in kPa.
    """

    length: float
    width: float
    layers: int
    layer: float
    shear_modulus: float

    @classmethod
    def of(cls, bearing: BearingColumns) -> Self | None:
        """Return one pad of a support's bearings, or None if the user has not given the pads' sizes."""
        if not (bearing.pad_length_m and bearing.pad_width_m and bearing.pad_layers and bearing.pad_layer_m):
            return None
        modulus = KPA_PER_MPA * bearing.pad_shear_modulus_MPa
        return cls(bearing.pad_length_m, bearing.pad_width_m, bearing.pad_layers, bearing.pad_layer_m, modulus)

    @property
    def area(self) -> float:
        """Return the plan area of the steel plates, in m²."""
        return self.length * self.width

    @property
    def thickness(self) -> float:
        """Return the total thickness of the elastomer, in m."""
        return self.layers * self.layer

    @property
    def shape_factor(self) -> float:
        """Return the shape factor S of one layer: its loaded area divided by the area that is free to bulge."""
        return self.area / (2 * (self.length + self.width) * self.layer)

    @property
    def horizontal_stiffness(self) -> float:
        """Return the pad's shear stiffness G·A/t, in kN/m."""
        return self.shear_modulus * self.area / self.thickness

    @property
    def vertical_stiffness(self) -> float:
        """Return the pad's stiffness in compression, in kN/m, from the elastomer's bulging and its bulk modulus."""
        compliance = 1 / (5 * self.shear_modulus * self.shape_factor**2) + 1 / BULK_MODULUS
        return self.area / (self.thickness * compliance)

    @property
    def buckling_pressure(self) -> float:
        """Return the pressure on the reduced area at which the pad may buckle, in kPa (EN 1337-3 5.3.3.6)."""
        return 2 * min(self.length, self.width) * self.shear_modulus * self.shape_factor / (3 * self.thickness)

    def reduced_area(self, along: float, across: float) -> float:
        """Return the reduced area Ar, in m², after shear displacements along the deck and across it, in m.

        Ar is where the pad's top still overlaps its bottom. It is zero if nothing overlaps.
        """
        return self.area * max(1 - along / self.length - across / self.width, 0.0)

    def compression_strain(self, pressure: float) -> float:
        """Return the elastomer's design strain εc due to the pressure N/Ar, which is in kPa."""
        return 1.5 * pressure / (self.shear_modulus * self.shape_factor)

    def rotation_strain(self, rotation: float) -> float:
        """Return the elastomer's design strain εα due to a rotation, in rad, about the axis across the deck."""
        return self.length**2 * rotation / (2 * self.layer * self.thickness)


def friction_force(load: float, reduced_area: float) -> float:
    """Return the horizontal force at which a pad slips on concrete, in kN (EN 1337-3 5.3.3.6).

    The force is μe·N, with μe = 0.1 + 1.5·Kf/σm and σm = N/Ar. `load` is N in kN, and `reduced_area` is Ar in m².
    """
    return 0.1 * load + 1.5 * _ON_CONCRETE * reduced_area
