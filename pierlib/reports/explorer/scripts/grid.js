// The axes of a grid, and where a point lies on them, as in lookup/grid.py. A point is [PN, Pt, Pb, xi].

const AXES = ["PN", "Pt", "Pb", "xi"];
// For each axis, an increasing function of it against which the curves are most nearly straight lines.
const STRAIGHTEN = [(PN) => PN, (Pt) => -1 / Pt, Math.log, Math.sqrt];
const ON_NODE = 1e-6; // the relative tolerance within which a value lies on a node

/** Return the factors by which u/L and h are multiplied in the page's data, so that they vary less over the grid. */
function scalesAt([PN, , , xi]) {
  return { u: Math.sqrt(PN / xi), h: Math.sqrt(PN * xi) };
}

/** Return the indices of the axes on which the point lies outside the range of the nodes. */
function axesOutside(nodes, point) {
  const isInside = (axis) =>
    point[axis] >= nodes[axis][0] * (1 - ON_NODE) && point[axis] <= nodes[axis].at(-1) * (1 + ON_NODE);
  return d3.range(AXES.length).filter((axis) => !isInside(axis));
}

/**
 * Return the point's position on each axis.
 * `low` is the node at or before the point, and `isBetween` is whether the point lies past that node.
 * `share` is the fraction of the way to the next node, measured in the straightened nodes `straight`.
 */
function locate(nodes, point) {
  return point.map((value, axis) => {
    const straight = nodes[axis].map((node) => STRAIGHTEN[axis](node));
    const low = Math.max(d3.bisectRight(nodes[axis].map((node) => node * (1 - ON_NODE)), value) - 1, 0);
    const isBetween = low < straight.length - 1 && value > nodes[axis][low] * (1 + ON_NODE);
    const share = isBetween ? (STRAIGHTEN[axis](value) - straight[low]) / (straight[low + 1] - straight[low]) : 0;
    return { straight, low, isBetween, share };
  });
}

/** Return the corners of a point's cell, each with its index on every axis and its weight in linear interpolation. */
function cornersOf(places) {
  let corners = [{ index: [], weight: 1 }];
  for (const { low, isBetween, share } of places) {
    const ends = isBetween ? [[low, 1 - share], [low + 1, share]] : [[low, 1]];
    corners = corners.flatMap(({ index, weight }) =>
      ends.map(([node, part]) => ({ index: [...index, node], weight: weight * part })));
  }
  return corners;
}
