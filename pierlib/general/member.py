"""A cantilever in the plane of the deck, and its deflected shape in second-order equilibrium. Units are m and kN.

The height is cut into zones, which are shorter toward the base, and each zone is cut into segments.
Each zone has its own full moment-curvature curve, at its own axial load.
That curve is inverted, to give the curvature χ against M/Mu, and is stored in the form of a stress-strain law.
The section kernel can then integrate χ exactly along each segment, through cracking and yield.
"""

from typing import NamedTuple

import numpy as np

from pierlib.caching import cached
from pierlib.compiled import compiled, kernel, variable
from pierlib.materials.laws import C0, C1, C2, HI, LO, ORIGIN, S1, S2, S3
from pierlib.section.kernel import integrals, locate, stress_at
from pierlib.section.moment_curvature import CAPACITY, trace, yield_point
from pierlib.status import OK

_GRADING = 1.6  # equally spaced relative heights are raised to this power, to give the edges of the zones


class Mesh(NamedTuple):
    """The division of a pier's height. Positions are relative heights: 0 at the base and 1 at the top."""

    stations: np.ndarray  # where sections are analysed: the base, the middle of each zone, and the top
    nodes: np.ndarray  # the ends of the segments
    interpolation: np.ndarray  # (nodes, stations): the weights of a cubic interpolation from stations to nodes


@cached
def mesh(zones: int, segments_per_zone: int) -> Mesh:
    """Return a division of a pier's height into zones and segments, over which its curvature is integrated.

    The zones are shortest at the base, where the curvature changes fastest.
    To save time, sections are analysed only at the stations: the base, the top and the middle of each zone.
    Each node (end of a segment) therefore gets Lagrange weights, which interpolate Mu from four stations near to it.
    """
    edges = np.linspace(0, 1, zones + 1) ** _GRADING
    stations = np.concatenate([[0], (edges[:-1] + edges[1:]) / 2, [1]])
    nodes = np.interp(np.arange(zones * segments_per_zone + 1) / segments_per_zone, np.arange(zones + 1), edges)
    interpolation = np.zeros((len(nodes), len(stations)))
    for weights, node in zip(interpolation, nodes, strict=True):
        nearest = np.arange(4) + np.clip(np.searchsorted(stations, node) - 2, 0, len(stations) - 4)
        for i in nearest:
            others = stations[nearest[nearest != i]]
            weights[i] = np.prod((node - others) / (stations[i] - others))
    return Mesh(stations, nodes, interpolation)


class Column(NamedTuple):
    """A reinforced pier before it is loaded, as the compiled solver in the plane of the deck takes it."""

    height: float
    inclination: float  # the initial slope in the sense of the push, in rad
    tolerance: float  # with which the sections' moment-curvature curves are traced
    table: np.ndarray  # these two are the stress-strain laws
    bounds: np.ndarray
    strips: np.ndarray  # (stations or 1, senses, strips, 8); a second sense is the section turned by 180°
    steel_area: np.ndarray  # m² at each station
    weight: np.ndarray  # kN above each node
    stations: np.ndarray  # these three are the Mesh
    nodes: np.ndarray
    interpolation: np.ndarray
    base_flexibility: float = 0.0  # the foundation's rotation under a unit moment
    bearing_flexibility: float = 0.0  # an elastomeric bearing's displacement under a unit force


class Member(NamedTuple):
    """A pier under its axial loads, with the moment-curvature curves that its sections have under those loads.

    The last two arrays are the solver's working state, and are overwritten as it runs.
    Each has a row for each segment, with ∫χ ds and ∫χ·s ds, where s runs from 0 to 1 up the segment.
    """

    height: float
    inclination: float
    base_flexibility: float
    bearing_flexibility: float
    top_load: float
    mean_load: float  # the axial load, averaged over the height
    section_flexibility: float  # χ/M of the lowest zone, under a small moment
    yield_ratio: float  # My/Mu at the base
    buckling_parameter: float  # ∫√(N/EI) dx over the height; a free cantilever of constant section buckles at π/2
    table: np.ndarray  # χ against M/Mu, for every zone
    rows: np.ndarray  # the rows of `table` that were last used, at the two ends of each segment
    nodes: np.ndarray
    loads: np.ndarray  # the axial load in each segment
    inverse_Mu: np.ndarray  # 1/Mu at each node
    reverse_ratio: np.ndarray  # in each segment, Mu over the Mu for bending in the opposite sense
    creep_curvature: np.ndarray  # is imposed on the member
    mechanical_curvature: np.ndarray  # was caused by the moments of the last integration


@kernel
def _write_inverse_curve(table: np.ndarray, row: int, sign: int, curve: np.ndarray, count: int, Mu: float) -> int:
    """Write a moment-curvature curve into `table` as curvature against M/Mu, and return the last row written.

    The solver integrates the curvature up the pier, to find its deflection. It does so exactly, with the routine that
    integrates stress over a section, so the table is laid out as a stress-strain law: M/Mu for strain, χ for stress.
    `curve` holds `count` points (χ, M). They are written from `row` upward if `sign` is 1, for positive moments,
    and downward if it is −1. The last row keeps the final curvature up to an infinite moment.
    """
    near, last_curvature = sign * curve[0, 1] / Mu, 0.0  # `near` and `far` are M/Mu at the two ends of a row
    s1 = s2 = 0.0  # the first and second antiderivatives of the curvature, at `near`
    for i in range(count):
        far, start, slope = sign * np.inf, last_curvature, 0.0
        if i < count - 1:
            far, start = sign * curve[i + 1, 1] / Mu, sign * curve[i, 0]
            if abs(far - near) < 1e-12:  # a plateau of the moment becomes a jump of the curvature
                continue
            last_curvature = sign * curve[i + 1, 0]
            slope = (last_curvature - start) / (far - near)
        # For M/Mu from LO to HI, χ = C0 + C1·d + C2·d², where d = M/Mu − ORIGIN. Each piece is straight, so C2 is 0.
        # S1 to S3 are the successive antiderivatives of χ at ORIGIN. The deflection does not need the third.
        out = table[row]
        out[LO], out[HI], out[ORIGIN] = min(near, far), max(near, far), near
        out[C0], out[C1], out[C2], out[S1], out[S2], out[S3] = start, slope, 0.0, s1, s2, 0.0
        d = far - near
        s2 += d * (s1 + d * (start / 2 + d * slope / 6))
        s1 += d * (start + d * slope / 2)
        near, row = far, row + sign
    return row - sign


@kernel
def _weight_above(column: Column, level: float) -> float:
    """Return the pier's weight above a relative height, in kN, by linear interpolation between two points of its mesh.

    That weight adds to the axial load under which the section there gets its moment-curvature curve.
    """
    node = 1
    while column.nodes[node] < level:
        node += 1
    share_below_node = (column.nodes[node] - level) / (column.nodes[node] - column.nodes[node - 1])
    return column.weight[node] + share_below_node * (column.weight[node - 1] - column.weight[node])


@compiled
def _enlarged(table: np.ndarray, filled_rows: int, needed_rows: int) -> np.ndarray:
    """Return the table if it has `needed_rows` rows, or else a larger table that starts with its filled rows.

    The number of points on the sections' curves is not known beforehand, so their table must be able to grow.
    """
    if needed_rows <= len(table):
        return table
    larger = np.empty((2 * needed_rows, table.shape[1]))
    for i in range(filled_rows):
        for j in range(table.shape[1]):
            larger[i, j] = table[i, j]
    return larger


@compiled
def loaded_member(column: Column, top_load: float, weight_factor: float) -> tuple[int, np.ndarray, Member]:
    """Put a pier under an axial load, and trace the moment-curvature curve of each analysed section under its own load.

    Return the status, each such section's failure mode, and the loaded pier, which is valid only if the status is OK.
    Every later push under this load reads the stored curves, and so needs no more analysis of sections.
    `top_load` is in kN, and `weight_factor` multiplies the pier's own weight.

    The height is cut into zones, each with one curve, and each zone into segments, whose ends are the nodes.
    The analysed sections (stations) are at the base, at the middle of each zone, and at the top.
    """
    # A section is given as strips over which stress is integrated: once, or for both senses of bending if they differ.
    stations, segments, senses = len(column.stations), len(column.nodes) - 1, column.strips.shape[1]
    per_zone = segments // (stations - 2)
    reverse = senses - 1  # the index of the sense that bends the section the other way

    loads, mean_load = np.empty(segments), 0.0
    for i in range(segments):
        loads[i] = top_load + weight_factor * (column.weight[i] + column.weight[i + 1]) / 2
        mean_load += loads[i] * (column.nodes[i + 1] - column.nodes[i])

    curves, counts = np.empty((2, CAPACITY, 2)), np.empty(2, np.int64)  # of the current station, in each sense
    scratch = np.empty((column.strips.shape[2], 2), np.uint64)
    # `table` gets each zone's curvature χ against M/Mu, as one row of 9 coefficients for each straight piece.
    table, filled_rows, zero_row = np.empty((256 * stations, 9)), variable(0), variable(0)
    modes, rows = np.empty(stations, np.int64), np.empty((segments, 2), np.uint64)
    Mu_at_nodes, reverse_ratio = np.zeros(segments + 1), np.empty(segments)
    status, load_below = OK, np.nan
    section_flexibility = yield_ratio = buckling_parameter = 0.0

    for k in range(stations):
        load = top_load + weight_factor * _weight_above(column, column.stations[k])
        # A station with the same load and the same section as the one below it keeps that station's curves.
        is_new = load != load_below or len(column.strips) > 1 or column.steel_area[k] != column.steel_area[k - 1]
        load_below, modes[k] = load, modes[k - 1]
        if is_new:
            for sense in range(reverse, -1, -1):  # the sense of the push comes last, so its failure mode is kept
                strips, area = column.strips[min(k, len(column.strips) - 1), sense], column.steel_area[k]
                section_status, modes[k], counts[sense] = trace(
                    column.table, column.bounds, strips, scratch, area, load, column.tolerance, curves[sense]
                )
                status = section_status if status == OK else status
        if status != OK:
            break
        Mu = curves[0, counts[0] - 1, 1]
        for i in range(segments + 1):
            Mu_at_nodes[i] += column.interpolation[i, k] * Mu
        if k == 0:
            yield_ratio = yield_point(curves[0], counts[0])[1] / Mu
        if k == 0 or k == stations - 1:  # the two ends give only their Mu; each other station is a zone's middle
            continue

        if is_new or k == 1:
            table = _enlarged(table, filled_rows, filled_rows + counts[0] + counts[reverse])
            zero_row = filled_rows + counts[reverse]  # the row that starts at zero moment
            _write_inverse_curve(table, zero_row - 1, variable(-1), curves[reverse], counts[reverse], Mu)
            filled_rows = _write_inverse_curve(table, zero_row, variable(1), curves[0], counts[0], Mu) + 1
        # This is χ/M under a small moment, or 1/EI, in 1/kNm². The lowest zone's gives the solver its first guess.
        zone_flexibility = stress_at(table, np.uint64(zero_row), table[zero_row, LO])[1] / Mu
        if k == 1:
            section_flexibility = zone_flexibility
        for i in range((k - 1) * per_zone, k * per_zone):
            rows[i, 0] = rows[i, 1] = zero_row
            reverse_ratio[i] = Mu / curves[reverse, counts[reverse] - 1, 1]  # Mu over the Mu of the opposite sense
            relative_length = column.nodes[i + 1] - column.nodes[i]
            # This sums to ∫√(N/EI) dx, which has no unit. A free cantilever of constant section buckles at π/2.
            buckling_parameter += np.sqrt(loads[i] * zone_flexibility) * column.height * relative_length

    inverse_Mu = np.empty(segments + 1)
    for i in range(segments + 1):
        inverse_Mu[i] = 1 / Mu_at_nodes[i]
    member = Member(
        column.height, column.inclination, column.base_flexibility, column.bearing_flexibility, top_load, mean_load,
        section_flexibility, yield_ratio, buckling_parameter, table, rows, column.nodes, loads, inverse_Mu,
        # The zeros are each segment's curvature from creep and from moments, in 1/m, which the solver fills in later.
        reverse_ratio, np.zeros((segments, 2)), np.zeros((segments, 2)),
    )  # fmt: skip
    return status, modes, member


@compiled
def with_own_curvatures(member: Member) -> Member:
    """Return a copy of a loaded pier with new, zeroed arrays for its creep curvature and its mechanical curvature.

    The solver overwrites those two arrays. The copy can thus take a short-term push, while the original keeps the
    shape into which the pier has crept. They share their moment-curvature curves, which are slow to trace.
    """
    shape = member.creep_curvature.shape
    return Member(*member[:-2], np.zeros(shape), np.zeros(shape))


@kernel
def integrate_upward(
    member: Member, creep_factor: float, base_moment: float, force: float
) -> tuple[float, float, float, float]:
    """Integrate a pier's curvature from the base to the top in second order, for a trial base moment and top force H.

    Return the moment left at the top (kNm), the top's displacement (m), the largest M/Mu, and its relative height.
    The pier is in equilibrium if no moment is left at the top, so a caller adjusts the trial until that is so.
    Each curvature is `creep_factor` times the mechanical one (that which the moment causes), plus the creep curvature.
    The member's `mechanical_curvature` is overwritten.

    Over a segment of length l under the load N, with s from 0 to 1, `mean` is ∫χ ds and `first` is ∫χ·s ds. Then

        the slope grows by l·mean, and the deflection by l·slope + l²·(mean − first)
        the moment falls by l·(H + N·(slope + inclination)), which leaves `if_straight`, and by N·l²·(mean − first)

    The moment diagram bows out of its chord by N·l²·χ/12 on average. That, over Mu, is the `bulge`.
    `lower` and `upper` are M/Mu at the segment's two ends, with the bulge added.
    """
    table, rows, inverse_Mu, creep = member.table, member.rows, member.inverse_Mu, member.creep_curvature
    # One pass is accurate enough under a fifth of the buckling load.
    passes = 1 if member.buckling_parameter**2 * creep_factor < 0.5 else 2
    moment, slope, deflection = base_moment, member.base_flexibility * base_moment, 0.0
    max_utilisation = worst_level = 0.0
    row = locate(table, rows[0, 0], moment * inverse_Mu[0])
    mean = creep_factor * stress_at(table, row, moment * inverse_Mu[0])[0] + creep[0, 0]
    first = mean / 2
    for i in range(len(rows)):
        length, load = member.height * (member.nodes[i + 1] - member.nodes[i]), member.loads[i]
        if_straight, second_order = moment - length * (force + load * (slope + member.inclination)), load * length**2
        lower = upper = bulge = mechanical_mean = mechanical_first = 0.0
        for _ in range(passes):  # the moment at the segment's top depends a little on the segment's own curvature
            bulge = second_order * mean / 12 * inverse_Mu[i]
            lower = moment * inverse_Mu[i] + bulge
            upper = (if_straight - second_order * (mean - first)) * inverse_Mu[i + 1] + bulge
            row0, row1 = locate(table, rows[i, 0], lower), locate(table, rows[i, 1], upper)
            rows[i, 0], rows[i, 1] = row0, row1
            mechanical_mean, mechanical_first = integrals(table, row0, row1, lower, upper)[:2]
            mean, first = creep_factor * mechanical_mean + creep[i, 0], creep_factor * mechanical_first + creep[i, 1]
        member.mechanical_curvature[i, 0], member.mechanical_curvature[i, 1] = mechanical_mean, mechanical_first
        for s, moment_ratio in ((0.0, lower - bulge), (0.5, (lower + upper + bulge) / 2)):
            utilisation = max(moment_ratio, -moment_ratio * member.reverse_ratio[i])
            if utilisation > max_utilisation:
                max_utilisation, worst_level = utilisation, member.nodes[i] + s * length / member.height
        moment = if_straight - second_order * (mean - first)
        deflection += length * (slope + length * (mean - first))
        slope += length * mean
    return moment, deflection, max_utilisation, worst_level
