"""The arrays in which the solver seeks a pier's second-order equilibrium in three dimensions. Units are m and kN.

A *node* is a level at which the section is computed.
A *state* holds the strains, curvatures and moments of all the nodes, and the force and displacements at the top.
x is across the deck and y is along it. A moment Mx bends the pier toward +x, and a moment My bends it toward +y.
"""

from typing import NamedTuple

import numpy as np

from pierlib.compiled import compiled, inlined, kernel
from pierlib.materials.laws import START
from pierlib.section.biaxial import ROLE
from pierlib.section.skew_limit import FIRST_STRAIN, strain_size

# A state has one row for each node, from the base up, and then two more rows.
# A node's row holds its strain, its two curvatures, and the two moments that act on it.
STRAIN, KX, KY, MX, MY = range(5)
# The row FOUNDATION holds the foundation's rotations, in the columns KX and KY.
FOUNDATION, TOP = -2, -1
# The row TOP holds the load factor, the bearing's force along the deck, the deck's displacement, and the top's
# deflection across the deck. The deck's displacement includes that of an elastomeric bearing.
FACTOR, FORCE, ALONG, ACROSS = range(4)

CASES = 5  # the responses that one Newton step adds together: see `equilibrium`


class Cantilever(NamedTuple):
    """A reinforced pier, as the compiled solver takes it. Two nodes at one level lie on both sides of a point load.

    The first stress-strain laws give the sections' stiffness. The second give their resistance, without concrete
    tension. If the table of the second laws is empty, the sections fail at the strain limits of the first laws alone.
    """

    table: np.ndarray
    bounds: np.ndarray
    resistance_table: np.ndarray
    resistance_bounds: np.ndarray
    parts: np.ndarray  # (nodes, parts, 7), as `section.biaxial` has them
    steel_area: np.ndarray  # the bars' area at each node, in m²
    levels: np.ndarray  # above the base
    reach_across: float  # from the axis to the farthest concrete; these two turn curvatures into strains
    reach_along: float
    flexibility_across: float  # the foundation's rotation under a unit moment; 0 if it is rigid
    flexibility_along: float
    bearing_flexibility: float  # an elastomeric bearing's displacement under a unit force; otherwise 0
    sways_across: bool  # False leaves out the second order across the deck, where a simplified method covers it


class Loads(NamedTuple):
    """Three sets of loads on a pier, each as N (kN) and the first-order moments Mx and My (kNm) at each node.

    The solver raises a load factor step by step. It multiplies `rising` and `prestress`, while `constant` stays.
    """

    constant: np.ndarray
    rising: np.ndarray
    prestress: np.ndarray  # the forces of tendons that are not bonded yet; they cause no second-order moment


class Workspace(NamedTuple):
    """The arrays in which the solver works while it seeks a pier's second-order equilibrium.

    `state` is the last equilibrium that was found. `trial` is the guess at the next, which Newton's method corrects.
    The path is the sequence of these equilibria, as the loads rise or the deck pushes the top.
    """

    state: np.ndarray
    tangent: np.ndarray  # the direction in which the path leaves `state`
    trial: np.ndarray
    correction: np.ndarray  # Newton's step toward equilibrium
    last_correction: np.ndarray
    rate: np.ndarray  # the direction of the path at `trial`
    weights: np.ndarray  # of the strains, in the measure of a step's length
    cases: np.ndarray
    unbalanced: np.ndarray  # (nodes, 3): the forces out of balance
    flexibility: np.ndarray  # (nodes, 7): 1/k, kx/k and ky/k, and then xx, xy, yx and yy at a constant axial load
    rows: np.ndarray  # (2, nodes, parts, 2): the rows that were last used of the two tables
    limits: np.ndarray  # (2, nodes, 12): each section's cracking peak and its resistance, as `sections` keeps them
    cracking_bounds: np.ndarray


@compiled
def workspace(pier: Cantilever) -> Workspace:
    """Return new working arrays for the search for a pier's second-order equilibrium, set to the unloaded pier.

    The solver's inner functions may not allocate memory, so all that they need is allocated here, once an analysis.
    """
    nodes, parts = len(pier.levels), pier.parts.shape[1]
    # Each of the `states` has a row for each node, one for the foundation and one for the top.
    # A node's five columns are its strain, its two curvatures and its two moments.
    states, rows = np.zeros((7 + CASES, nodes + 2, 5)), np.empty((2, nodes, parts, 2), np.uint64)
    for i in range(nodes):
        states[0, i, STRAIN] = FIRST_STRAIN  # almost 0; at exactly 0 a stress-strain law has no unique tangent
        for j in range(parts):
            # Each part of a section remembers where its two ends last were in the tables of the stress-strain laws,
            # to speed up the next look-up. It begins in the row that START names: zero strain for its material.
            material = int(pier.parts[i, j, ROLE])
            rows[0, i, j, 0] = rows[0, i, j, 1] = pier.bounds[material, START]  # in the laws for the stiffness
            rows[1, i, j, 0] = rows[1, i, j, 1] = pier.resistance_bounds[material, START]
    return Workspace(
        states[0],  # state: the last equilibrium
        states[1],  # tangent: its change as the loads or the displacement rise
        states[2],  # trial: the guess at the next equilibrium
        states[3],  # correction: Newton's change of that guess
        states[4],  # last_correction
        states[5],  # rate: the tangent at the guess
        states[6],  # weights: the section forces whose work measures a step
        states[7:],  # cases: the linear responses that add up to a correction
        np.empty((nodes, 3)),  # unbalanced: N, Mx and My
        np.empty((nodes, 7)),  # flexibility: three axial terms, and 2×2 for bending
        rows,
        np.zeros((2, nodes, 12)),  # limits: the cracking peak and the resistance, each with its direction and strains
        pier.bounds.copy(),  # cracking_bounds: strain limits that the search for a cracking peak may overwrite
    )


@kernel
def add(first: np.ndarray, share: float, second: np.ndarray, total: np.ndarray) -> None:
    """Set `total` to first + share·second, for arrays that hold a pier's strains and forces, or changes of them.

    This is how the solver moves its guess at the equilibrium by a step. `total` may be one of the other two arrays.
    The solver also copies with this (share 0), and zeroes or negates an array (share −1 or −2 of that same array).
    """
    for i in range(len(total)):
        for j in range(5):
            total[i, j] = first[i, j] + share * second[i, j]


@inlined
def strain_at(pier: Cantilever, state: np.ndarray, node: int) -> float:
    """Return an upper estimate of the size of the largest strain in one node's section: |ε| + x·|κx| + y·|κy|.

    x and y are the largest distances from the axis to the concrete.
    This makes one number of a strain and two curvatures, by which the solver sizes its steps and judges convergence.
    """
    return strain_size(pier.reach_across, pier.reach_along, state[node, STRAIN], state[node, KX], state[node, KY])


@kernel
def largest_strain(pier: Cantilever, state: np.ndarray) -> tuple[float, int]:
    """Return an upper estimate of the size of the largest strain in the whole pier, and the node at which it occurs.

    The solver sizes each step of load or displacement so that this strain grows by a limited share.
    The estimate is never zero, so that the solver can divide by it.
    """
    largest, node = 1e-30, 0
    for i in range(len(pier.levels)):
        if strain_at(pier, state, i) > largest:
            largest, node = strain_at(pier, state, i), i
    return largest, node


@inlined
def tributary_length(pier: Cantilever, node: int) -> float:
    """Return the length of the pier that one node's section stands for, in m: half of each segment beside that node.

    The nodes are unevenly spaced, so the solver weights each section by this length when it sums over the height.
    """
    return (pier.levels[min(node + 1, len(pier.levels) - 1)] - pier.levels[max(node - 1, 0)]) / 2
