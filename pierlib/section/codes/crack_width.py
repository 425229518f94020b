"""The crack width of EN 1992-1-1:2004 7.3.4, for ribbed bars under a long-term load. Units are mm and MPa."""

K1, KT = 0.8, 0.4  # k1 for ribbed bars, and kt for a long-term load


def strain_difference(steel_stress: float, ratio: float, fctm: float, Es: float, Ecm: float) -> float:
    """Return εsm − εcm, the bars' mean strain minus the concrete's between cracks (EN 1992-1-1 eq. 7.9).

    The crack width is this times the crack spacing. `ratio` is ρp,eff, and the stresses and moduli are in MPa.
    """
    between_cracks = KT * fctm / ratio * (1 + Es / Ecm * ratio)
    return max(steel_stress - between_cracks, 0.6 * steel_stress) / Es


def strain_distribution(greater: float, lesser: float) -> float:
    """Return the factor k2 on the crack spacing (EN 1992-1-1 eq. 7.13): 0.5 in bending, and 1 in pure tension.

    `greater` and `lesser` are the tensile strains at the two faces, or any values in proportion to them.
    """
    return (greater + max(lesser, 0.0)) / (2 * greater)


def are_close(spacing: float, cover: float, diameter: float) -> bool:
    """Return whether bars are close enough to control the crack spacing, so that EN 1992-1-1 eq. 7.11 applies.

    The limit on their spacing is 5·(c + Ø/2), by 7.3.4(3).
    """
    return spacing <= 5 * (cover + diameter / 2)


def spacing_at_bars(cover: float, diameter: float, ratio: float, k2: float, k3: float, k4: float) -> float:
    """Return the maximum crack spacing sr,max near closely spaced bars, in mm (EN 1992-1-1 eq. 7.11).

    The cover and the bars' diameter are in mm, and `ratio` is ρp,eff.
    """
    return k3 * cover + K1 * k2 * k4 * diameter / ratio


def spacing_between_bars(tension_depth: float) -> float:
    """Return the maximum crack spacing sr,max where no bars are near, in mm (EN 1992-1-1 eq. 7.14).

    `tension_depth` is h − x, the depth of the tension zone in mm.
    """
    return 1.3 * tension_depth
