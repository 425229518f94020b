"""A laminated elastomeric pad, by EN 1337-3 5.3.3. Units are m, kN, kPa and rad."""

from typing import NamedTuple, Self

from pierlib.materials.laws import KPA_PER_MPA
from pierlib.pier.columns.bearing import BearingColumns

BULK_MODULUS = 2000 * KPA_PER_MPA
MAX_SHEAR_STRAIN, MAX_TOTAL_STRAIN = 1.0, 7.0
MIN_PRESSURE = 3 * KPA_PER_MPA  # under the permanent load, on a pad that friction alone holds
ROTATION_FACTOR = 3.0  # Kr,d
_ON_CONCRETE = 0.6 * KPA_PER_MPA  # Kf


class Pad(NamedTuple):
    """`length` and `width` are those of its plates, along the deck and across it."""

    length: float
    width: float
    layers: int
    layer: float
    shear_modulus: float

    @classmethod
    def of(cls, bearing: BearingColumns) -> Self | None:
        """None unless the bearing is given by its pads."""
        if not (bearing.pad_length_m and bearing.pad_width_m and bearing.pad_layers and bearing.pad_layer_m):
            return None
        modulus = KPA_PER_MPA * bearing.pad_shear_modulus_MPa
        return cls(bearing.pad_length_m, bearing.pad_width_m, bearing.pad_layers, bearing.pad_layer_m, modulus)

    @property
    def area(self) -> float:
        return self.length * self.width

    @property
    def thickness(self) -> float:
        """Of all its elastomer."""
        return self.layers * self.layer

    @property
    def shape_factor(self) -> float:
        return self.area / (2 * (self.length + self.width) * self.layer)

    @property
    def horizontal_stiffness(self) -> float:
        return self.shear_modulus * self.area / self.thickness

    @property
    def vertical_stiffness(self) -> float:
        give = 1 / (5 * self.shear_modulus * self.shape_factor**2) + 1 / BULK_MODULUS
        return self.area / (self.thickness * give)

    @property
    def buckling_pressure(self) -> float:
        return 2 * min(self.length, self.width) * self.shear_modulus * self.shape_factor / (3 * self.thickness)

    def reduced_area(self, along: float, across: float) -> float:
        """Ar, once it has sheared so far; zero where nothing overlaps."""
        return self.area * max(1 - along / self.length - across / self.width, 0.0)

    def compression_strain(self, pressure: float) -> float:
        """εc, from N/Ar."""
        return 1.5 * pressure / (self.shear_modulus * self.shape_factor)

    def rotation_strain(self, rotation: float) -> float:
        """εα, for a rotation about the axis across the deck."""
        return self.length**2 * rotation / (2 * self.layer * self.thickness)


def friction_force(load: float, reduced_area: float) -> float:
    """μe·N with μe = 0.1 + 1.5·Kf/σm, on concrete."""
    return 0.1 * load + 1.5 * _ON_CONCRETE * reduced_area
