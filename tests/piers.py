"""Random piers, and small helps for reading results."""

import numpy as np

from pierlib import Pier

SHAPES = ["box", "box", "box", "tube", "box", "rectangle", "polygon", "circle"]
TALL = {"height_m": 60, "width_m": 7, "depth_m": 4.5, "wall_m": 0.35, "concrete": "C35/45", "distance_m": 200}
TALL |= {"permanent_load_kN": 16_000, "design_load_kN": 30_000}


def random_pier(seed):
    """Any shape and bearing, stocky to very slender; some tapered, on a soft base, or with nothing slow."""
    random = np.random.default_rng(seed)
    uniform, chance = random.uniform, random.random
    depth, shape = uniform(1.2, 4.5), SHAPES[seed % 8]
    width = depth * uniform(1, 3)
    given = {"diameter_m": depth} if shape in ("tube", "circle") else {"depth_m": depth, "width_m": width}
    if shape == "polygon":
        outline = [(0, 0), (width, 0), (0.8 * width, depth), (0.2 * width, depth)]
        given = {"section": {"outline_m": outline, "bar_axis_m": 0.08}}
    elif chance() < 0.15:
        given[f"top_{next(iter(given))}"] = depth * uniform(0.7, 1.1)
    if shape in ("box", "tube"):
        given["wall_m"] = max(depth / uniform(6, 14), 0.26)
    slow = chance() > 0.1
    given |= {
        "name": str(seed), "shape": shape, "height_m": depth * np.exp(uniform(np.log(3), np.log(20))),
        "distance_m": uniform(0, 1200), "eps_temperature": uniform(0, 5e-4), "eps_shrinkage": slow * uniform(0, 4e-4),
        "eps_creep": slow * uniform(0, 5e-4), "concrete": ["C25", "C30", "C55", "C80"][random.integers(4)],
        "laws": "design" if chance() < 0.15 else "nonlinear",
    }  # fmt: skip
    trial = Pier(**given, permanent_load_kN=100, design_load_kN=100)
    load = uniform(0.05, 0.4) * trial.shape_at().geometry.area * trial.material.fcd * 1e3
    given |= {"permanent_load_kN": load, "design_load_kN": load * uniform(1.3, 2.2)}

    bearing = ["sliding", "sliding", "sliding", "fixed", "elastomeric"][random.integers(5)]
    if bearing != "sliding":
        given |= {"bearing": bearing, "distance_m": uniform(0, 150)}
        given |= {"held_by_deck": True} if chance() < 0.4 else {"longitudinal_force_kN": uniform(0, 0.08) * load}
    if bearing == "elastomeric":
        given["bearing_stiffness_kN_m"] = uniform(0.2, 1) * load
    if chance() < 0.2:
        given["foundation_stiffness_kNm_rad"] = uniform(30, 300) * load * given["height_m"]
        given["foundation_tilt"] = uniform(0, 0.002)
    return Pier(**given)


def changed(pier, **columns):
    return Pier(**pier.model_dump(exclude_unset=True) | columns)


def with_steel(pier, base, top=None):
    return changed(pier, reinforcement_cm2_m=base, top_reinforcement_cm2_m=top)


def rating(result, name):
    (found,) = (each for each in result.checks if each.name == name)
    return found


def in_the_wind(pier, seed, times=1.0):
    """With a wind that suits its size: on the deck, on the shaft, and for some along the deck too."""
    uniform = np.random.default_rng(seed + 10_000).uniform
    width = 2 * pier.shape_at().geometry.edges[:, 0].max()
    force = times * uniform(0.03, 0.15) * pier.permanent_load_kN * min(width / pier.height_m, 0.4)
    return changed(
        pier,
        transverse_force_kN=force,
        transverse_moment_kNm=uniform(0, 2) * force,
        transverse_wind_kN_m=uniform(0, 0.4) * force / pier.height_m,
        longitudinal_wind_kN_m=max(uniform(-0.2, 0.2), 0) * force / pier.height_m,
    )
