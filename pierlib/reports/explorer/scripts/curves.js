// A lower bound on the stored curves between the nodes of their grid. lookup/lower_bound.py explains the bound.
//
// The page holds rounded values. Every step here takes the worst that the rounding could hide, so a curve is never
// above the lookup's, and a Pw is never under the lookup's. A criterion is "u" or "h". A curve is an array over Pw.

const ONE_SIDED = 4; // where the slope is known on one side only, its rise there counts this many times
const ROUNDING = 0.55; // the largest error, in packing steps: half a step, plus the lookup's single-precision error

const codesOf = remembered(unpacked);
const statusOf = remembered((slab) => inflated(slab.status));
const roundingOf = remembered((material) => {
  const largest = (criterion) => ROUNDING * d3.max(material.slabs.flat(), (slab) => slab[criterion].step);
  return { u: largest("u"), h: largest("h") };
});

/**
 * Return the slab (the data at one Pt and Pb) that holds a node, and the index at which a scenario's curve starts.
 * The slab is null for a node outside the grid.
 */
function stored(material, [PN, Pt, Pb, xi], scenario) {
  const isOnGrid = [PN, Pt, Pb, xi].every((index, axis) => index >= 0 && index < material.nodes[axis].length);
  const row = (PN * material.nodes[3].length + xi) * METHOD.scenarios.length + METHOD.scenarios.indexOf(scenario);
  return { slab: isOnGrid ? material.slabs[Pt][Pb] : null, start: row * material.Pw.length };
}

/** Return the stored curve of one criterion at a node, over Pw. It is NaN where the store has no value. */
function curveAt(material, index, scenario, criterion) {
  const { slab, start } = stored(material, index, scenario);
  if (!slab) return material.Pw.map(() => NaN);
  const [status, codes, step] = [statusOf(slab), codesOf(slab[criterion]), slab[criterion].step];
  const curve = [];
  for (let i = start; i < start + material.Pw.length; i++) curve.push(status[i] === METHOD.ok ? codes[i] * step : NaN);
  return curve;
}

/** Return the larger of two numbers. If one of them is NaN, return the other. */
function larger(one, other) {
  return Number.isNaN(one) || other > one ? other : one;
}

/**
 * Return bounds on how far curves can fall under their linear interpolation, in the middle interval of four nodes.
 * A sag is the interval's width times the rise in slope across it. A valley is the depth that a curve may reach under
 * both ends.
 * The first argument is over (node, entry). `widthOf(interval, entry)` is NaN beyond an end of the axis.
 */
function bends([first, second, third, fourth], widthOf, rounding) {
  const [sags, valleys] = [[], []];
  for (let i = 0; i < second.length; i++) {
    const width = widthOf(1, i);
    const beforeAtLeast = (second[i] - first[i] - 2 * rounding) / widthOf(0, i); // these four are slopes
    const ownAtLeast = (third[i] - second[i] - 2 * rounding) / width;
    const ownAtMost = (third[i] - second[i] + 2 * rounding) / width;
    const afterAtMost = (fourth[i] - third[i] + 2 * rounding) / widthOf(2, i);

    const riseInto = Math.max(ownAtMost - beforeAtLeast, 0);
    const riseOutOf = Math.max(afterAtMost - ownAtLeast, 0);
    let sag = riseInto + riseOutOf;
    if (Number.isNaN(sag)) sag = ONE_SIDED * larger(riseInto, riseOutOf);
    if (Number.isNaN(sag)) sag = ONE_SIDED * Math.max(ownAtMost, -ownAtLeast);
    const isMonotonic = (beforeAtLeast >= 0 && ownAtLeast >= 0) || (afterAtMost <= 0 && ownAtMost <= 0);
    const valley = isMonotonic ? 0 : larger(0, sag - Math.max(ownAtLeast, -ownAtMost, 0));
    sags.push(sag * width);
    valleys.push((valley * width) / 4);
  }
  return { sags, valleys };
}

/** Return the widths of the intervals between nodes, with a NaN for the interval beyond each end. */
function widthsOf(nodes) {
  return [NaN, ...d3.pairs(nodes, (node, next) => Math.max(next - node, 1e-9)), NaN];
}

/** Return the element-by-element worst of several arrays. `worse` picks the worse of two values. */
function worstOfEach(arrays, worse) {
  return arrays.reduce((worst, other) => worst.map((value, i) => worse(value, other[i])));
}

/** Return the element-by-element worst sags and valleys of several results of `bends`. */
function worstBends(all, worse) {
  return {
    sags: worstOfEach(all.map(({ sags }) => sags), worse),
    valleys: worstOfEach(all.map(({ valleys }) => valleys), worse),
  };
}

/**
 * Return the curve at each corner of a cell.
 * An axis of only two nodes says nothing about the shape between them, so there both corners take the lower curve.
 */
function cornerCurves(places, corners, read) {
  const isPair = (axis) => places[axis].straight.length === 2;
  const curves = corners.map(({ index }) => read(index));
  return corners.map(({ index }) => {
    const alike = curves.filter((_, other) => corners[other].index.every((at, axis) => isPair(axis) || at === index[axis]));
    return worstOfEach(alike, Math.min);
  });
}

/** Return the worst sag and valley of the corners' curves, in each interval of Pw. */
function bendsAlongPw(Pw, curves, rounding) {
  const widths = widthsOf(Pw);
  const fourNodes = (curve) => [[NaN, ...curve], curve.slice(0, -1), curve.slice(1), [...curve.slice(2), NaN]];
  return worstBends(curves.map((curve) => bends(fourNodes(curve), (k, i) => widths[i + k], rounding)), Math.max);
}

/** Return the worst sag and valley of the cell's edges along one axis, at each Pw. */
function bendsAcross(axis, { straight, low }, corners, read, rounding) {
  const widths = widthsOf(straight);
  const fourNodes = (index) => [-1, 0, 1, 2].map((shift) => read(index.map((at, k) => (k === axis ? at + shift : at))));
  const starts = corners.filter(({ index }) => index[axis] === low);
  return worstBends(starts.map(({ index }) => bends(fourNodes(index), (k) => widths[low + k], rounding)), larger);
}

/**
 * Return the lower bound of one curve at a point (`values`), and its sag in each interval of Pw (`sag`).
 * The bound is 0 where a corner of the cell has no value.
 */
function lowerBound(material, places, scenario, criterion) {
  const [rounding, corners] = [roundingOf(material)[criterion], cornersOf(places)];
  const read = (index) => curveAt(material, index, scenario, criterion);
  const curves = cornerCurves(places, corners, read);
  const along = bendsAlongPw(material.Pw, curves, rounding);
  const across = [];
  for (const [axis, place] of places.entries()) {
    if (place.isBetween && place.straight.length > 2) {
      across.push({ share: place.share, ...bendsAcross(axis, place, corners, read, rounding) });
    }
  }

  const values = worstOfEach(curves, Math.min).map((lowest, i) => {
    if (Number.isNaN(lowest)) return 0;
    let interpolated = corners.reduce((sum, { weight }, corner) => sum + weight * curves[corner][i], 0);
    let floor = lowest;
    for (const { share, sags, valleys } of across) {
      interpolated -= share * (1 - share) * sags[i];
      floor -= valleys[i];
    }
    const dip = Math.max(along.valleys[i - 1] ?? 0, along.valleys[i] ?? 0);
    return Math.max(interpolated, floor) - dip - rounding;
  });
  // The steep rise of u_ULS could be hidden in the first or the last interval, so their sag is infinite.
  return { values, sag: along.sags.map((sag, i) => (i === 0 || i === along.sags.length - 1 ? Infinity : sag)) };
}

/** Return one scenario's lower bounds on u and on h at a point, and the worst status of its cell at each Pw. */
function scenarioCurves(material, places, scenario) {
  const statuses = cornersOf(places).map(({ index }) => {
    const { slab, start } = stored(material, index, scenario);
    return statusOf(slab).subarray(start, start + material.Pw.length);
  });
  return {
    u: lowerBound(material, places, scenario, "u"),
    h: lowerBound(material, places, scenario, "h"),
    status: worstOfEach(statuses, Math.max),
  };
}

/**
 * Return the safety map's correction over Pw, at the centre of the point's cell.
 * `kind` is "factor", for the factor on u, or "term", for the term added to h.
 */
function correctionAt(material, places, scenario, kind) {
  const { nodes, [kind]: packed } = material.safety;
  const onMap = places.map(({ straight, low, isBetween }, axis) => {
    const centre = isBetween ? (straight[low] + straight[low + 1]) / 2 : straight[low];
    const mapped = nodes[axis].map((node) => STRAIGHTEN[axis](node));
    const at = mapped.length > 1 ? d3.scaleLinear(mapped, d3.range(mapped.length)).clamp(true)(centre) : 0;
    return { low: Math.floor(at), isBetween: at % 1 > 0, share: at % 1 };
  });
  const correction = material.Pw.map(() => -ROUNDING * packed.step);
  for (const { index, weight } of cornersOf(onMap)) {
    const row = [...index, METHOD.ours.indexOf(scenario)].reduce((flat, at, axis) => flat * packed.shape[axis] + at);
    const codes = codesOf(packed).subarray(row * correction.length);
    for (let i = 0; i < correction.length; i++) correction[i] += weight * codes[i] * packed.step;
  }
  return correction;
}

/** Return a scenario's curves, corrected by the safety map to those of the general method. */
function generalCurves(material, places, scenario, { u, h, status }) {
  const [factor, term] = ["factor", "term"].map((kind) => correctionAt(material, places, scenario, kind));
  return {
    u: { values: u.values.map((value, i) => value * factor[i]), sag: u.sag },
    h: { values: h.values.map((value, i) => value + term[i]), sag: h.sag },
    status,
  };
}
