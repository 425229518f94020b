"""A cantilever as the general method sees it, and its deflected shape in second-order equilibrium.

The height is cut into zones, finer toward the base, each with its own whole moment-curvature curve at its own axial
load. Turned round into curvature against M/Mu, that curve is a law like any other: the section kernel then integrates
it exactly along each segment of the zone, through cracking and yield.
"""

from typing import NamedTuple

import numpy as np

from pierlib.caching import cached
from pierlib.compiled import compiled, kernel, variable
from pierlib.materials.laws import C0, C1, C2, HI, LO, ORIGIN, S1, S2, S3
from pierlib.section.bilinear_diagram import yield_point
from pierlib.section.kernel import integrals, locate, stress_at
from pierlib.section.moment_curvature import CAPACITY, trace
from pierlib.status import OK

_GRADING = 1.6


class Mesh(NamedTuple):
    """Shares of the height. The stations are the base, the middle of each zone, and the top."""

    stations: np.ndarray
    nodes: np.ndarray
    blend: np.ndarray  # (nodes, stations): cubic interpolation


@cached
def mesh(zones: int, segments_per_zone: int) -> Mesh:
    edges = np.linspace(0, 1, zones + 1) ** _GRADING
    stations = np.concatenate([[0], (edges[:-1] + edges[1:]) / 2, [1]])
    nodes = np.interp(np.arange(zones * segments_per_zone + 1) / segments_per_zone, np.arange(zones + 1), edges)
    blend = np.zeros((len(nodes), len(stations)))
    for row, node in zip(blend, nodes, strict=True):
        near = np.arange(4) + np.clip(np.searchsorted(stations, node) - 2, 0, len(stations) - 4)
        for i in near:
            others = stations[near[near != i]]
            row[i] = np.prod((node - others) / (stations[i] - others))
    return Mesh(stations, nodes, blend)


class Column(NamedTuple):
    """A pier's make-up, before it is loaded."""

    height: float
    lean: float
    tolerance: float  # of the sections' curves
    table: np.ndarray
    bounds: np.ndarray
    strips: np.ndarray  # (stations or 1, senses, strips, 8); a second sense is the section's half turn
    steel: np.ndarray  # area at each station
    weight: np.ndarray  # above each node
    stations: np.ndarray
    nodes: np.ndarray
    blend: np.ndarray
    base_give: float = 0.0  # the foundation's rotation under a unit moment
    bearing_give: float = 0.0  # an elastomeric bearing's displacement under a unit force


class Member(NamedTuple):
    """A column under its axial loads. `crept` is imposed on it, and `bent` holds its last mechanical curvature.

    Both are ∫χ ds and ∫χ·s ds over each segment, with s running from 0 to 1 upward.
    """

    height: float
    lean: float
    base_give: float
    bearing_give: float
    top_load: float
    mean_load: float
    flexibility: float  # χ/M at the base, under a small moment
    yield_level: float  # My/Mu at the base
    euler: float  # ∫√(N/EI) dx
    table: np.ndarray
    rows: np.ndarray
    nodes: np.ndarray
    loads: np.ndarray  # in each segment
    inverse: np.ndarray  # 1/Mu at each node
    reverse: np.ndarray  # in each segment, Mu over the reversed section's
    crept: np.ndarray
    bent: np.ndarray


@kernel
def _branch(table: np.ndarray, row: int, sign: int, line: np.ndarray, count: int, moment: float) -> int:
    """Write one sense of curvature against M/`moment` from `row` outward; return the row that reaches infinity."""
    near, last, s1, s2 = sign * line[0, 1] / moment, 0.0, 0.0, 0.0
    for i in range(count):
        far, start, slope = sign * np.inf, last, 0.0
        if i < count - 1:
            far, start = sign * line[i + 1, 1] / moment, sign * line[i, 0]
            if abs(far - near) < 1e-12:  # a level run of the curve is a jump here
                continue
            last = sign * line[i + 1, 0]
            slope = (last - start) / (far - near)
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
    """Between the nodes on either side of a share of the height."""
    node = 1
    while column.nodes[node] < level:
        node += 1
    short = (column.nodes[node] - level) / (column.nodes[node] - column.nodes[node - 1])
    return column.weight[node] + short * (column.weight[node - 1] - column.weight[node])


@compiled
def _grown(table: np.ndarray, used: int, needed: int) -> np.ndarray:
    """A table with room for `needed` rows, whose first `used` are kept."""
    if needed <= len(table):
        return table
    larger = np.empty((2 * needed, table.shape[1]))
    for i in range(used):
        for j in range(table.shape[1]):
            larger[i, j] = table[i, j]
    return larger


@compiled
def loaded(column: Column, top_load: float, weight_factor: float) -> tuple[int, np.ndarray, Member]:
    """The status, each station's failure mode, and the member, which is of no use unless the status is OK."""
    stations, segments, senses = len(column.stations), len(column.nodes) - 1, column.strips.shape[1]
    per_zone = segments // (stations - 2)
    back = senses - 1  # the sense that bends the section the other way

    loads, mean_load = np.empty(segments), 0.0
    for i in range(segments):
        loads[i] = top_load + weight_factor * (column.weight[i] + column.weight[i + 1]) / 2
        mean_load += loads[i] * (column.nodes[i + 1] - column.nodes[i])

    curves, corners = np.empty((2, CAPACITY, 2)), np.empty(2, np.int64)  # of the station in hand, in each sense
    scratch = np.empty((column.strips.shape[2], 2), np.uint64)
    table, used, start = np.empty((256 * stations, 9)), variable(0), variable(0)
    modes, rows = np.empty(stations, np.int64), np.empty((segments, 2), np.uint64)
    strength, reverse = np.zeros(segments + 1), np.empty(segments)
    status, load_below = OK, np.nan
    flexibility = yield_level = euler = 0.0

    for k in range(stations):
        load = top_load + weight_factor * _weight_above(column, column.stations[k])
        is_new = load != load_below or len(column.strips) > 1 or column.steel[k] != column.steel[k - 1]
        load_below, modes[k] = load, modes[k - 1]
        for sense in range(back if is_new else -1, -1, -1):
            strips = column.strips[min(k, len(column.strips) - 1), sense]
            found, modes[k], corners[sense] = trace(
                column.table, column.bounds, strips, scratch, column.steel[k], load, column.tolerance, curves[sense]
            )
            status = found if status == OK else status
        if status != OK:
            break
        Mu = curves[0, corners[0] - 1, 1]
        for i in range(segments + 1):
            strength[i] += column.blend[i, k] * Mu
        if k == 0:
            yield_level = yield_point(curves[0], corners[0])[1] / Mu
        if k == 0 or k == stations - 1:  # the ends give their strength alone; each other station is a zone's middle
            continue

        if is_new or k == 1:
            table = _grown(table, used, used + corners[0] + corners[back])
            start = used + corners[back]
            _branch(table, start - 1, variable(-1), curves[back], corners[back], Mu)
            used = _branch(table, start, variable(1), curves[0], corners[0], Mu) + 1
        zone_flexibility = stress_at(table, np.uint64(start), table[start, LO])[1] / Mu
        if k == 1:
            flexibility = zone_flexibility
        for i in range((k - 1) * per_zone, k * per_zone):
            rows[i, 0] = rows[i, 1] = start
            reverse[i] = Mu / curves[back, corners[back] - 1, 1]
            euler += np.sqrt(loads[i] * zone_flexibility) * column.height * (column.nodes[i + 1] - column.nodes[i])

    inverse = np.empty(segments + 1)
    for i in range(segments + 1):
        inverse[i] = 1 / strength[i]
    member = Member(
        column.height, column.lean, column.base_give, column.bearing_give, top_load, mean_load, flexibility,
        yield_level, euler, table, rows, column.nodes, loads, inverse, reverse, np.zeros((segments, 2)),
        np.zeros((segments, 2)),
    )  # fmt: skip
    return status, modes, member


@compiled
def leaning(member: Member, lean: float) -> Member:
    """The same member with this lean, and with a state of its own."""
    return Member(member.height, lean, *member[2:-2], np.zeros(member.crept.shape), np.zeros(member.crept.shape))


@kernel
def shoot(member: Member, gain: float, base_moment: float, force: float) -> tuple[float, float, float, float]:
    """Integrate up from the base under a top force, each curvature being `gain` times the mechanical one, plus `crept`.

    Return the moment left at the top, zero in equilibrium; the top displacement; the largest M/Mu, and its level.

    Over a segment of length l under the load N, with s from 0 to 1, `mean` is ∫χ ds and `first` is ∫χ·s ds. Then

        slope grows by l·mean, and deflection by l·slope + l²·(mean − first)
        the moment falls by l·(H + N·(slope + lean)), which leaves `straight`, and by N·l²·(mean − first)

    The moment's diagram bows out of its chord by N·l²·χ/12 on average: that is the `bulge`. `low` and `high` are M/Mu
    at the segment's ends.
    """
    table, rows, inverse = member.table, member.rows, member.inverse
    passes = 1 if member.euler**2 * gain < 0.5 else 2  # one is enough under a fifth of the buckling load
    moment, slope, deflection = base_moment, member.base_give * base_moment, 0.0
    worst = where = 0.0  # the largest M/Mu so far, and its level
    row = locate(table, rows[0, 0], moment * inverse[0])
    mean = gain * stress_at(table, row, moment * inverse[0])[0] + member.crept[0, 0]
    first = mean / 2
    for i in range(len(rows)):
        length, load = member.height * (member.nodes[i + 1] - member.nodes[i]), member.loads[i]
        straight, second_order = moment - length * (force + load * (slope + member.lean)), load * length**2
        low = high = bulge = i0 = i1 = 0.0
        for _ in range(passes):  # the moment at the segment's top depends a little on the segment's own curvature
            bulge = second_order * mean / 12 * inverse[i]
            low, high = moment * inverse[i] + bulge, (straight - second_order * (mean - first)) * inverse[i + 1] + bulge
            row0, row1 = locate(table, rows[i, 0], low), locate(table, rows[i, 1], high)
            rows[i, 0], rows[i, 1] = row0, row1
            i0, i1 = integrals(table, row0, row1, low, high)[:2]
            mean, first = gain * i0 + member.crept[i, 0], gain * i1 + member.crept[i, 1]
        member.bent[i, 0], member.bent[i, 1] = i0, i1
        for level, used in ((0.0, low - bulge), (0.5, (low + high + bulge) / 2)):
            used = max(used, -used * member.reverse[i])
            if used > worst:
                worst, where = used, member.nodes[i] + level * length / member.height
        moment = straight - second_order * (mean - first)
        deflection += length * (slope + length * (mean - first))
        slope += length * mean
    return moment, deflection, worst, where
