// The notes on a reading, in the same words as lookup/notes.py. The serious ones start with WARNING.

const R_TOLERANCE = 0.01;
const BOTH_CRITERIA_FAIL = "the pier cannot take the displacement, and the bearing does not slide first";

/** Return a number as text, to `count` significant figures and without trailing zeros. */
function figures(value, count = 6) {
  return String(Number(value.toPrecision(count)));
}

/** Return a number as text, rounded up, so that a required reinforcement is never shown too small. */
function roundedUp(value, decimals) {
  const scale = 10 ** decimals;
  return (Math.ceil(value * scale - 1e-6) / scale).toFixed(decimals);
}

/** Return a value on an axis as text. The slenderness ξ is shown as a percentage. */
function shownOn(axis, value, count = 6) {
  return AXES[axis] === "xi" ? `${figures(100 * value, count)} %` : figures(value, count);
}

/** Return the range of some nodes of an axis as text, such as "0.05 to 0.4". */
function spanOf(axis, nodes) {
  const low = shownOn(axis, nodes[0]);
  return nodes.length === 1 ? `${low} alone` : `${low} to ${shownOn(axis, nodes.at(-1))}`;
}

/** Yield a note for each axis on which the point lies outside the grid. */
function* outsideNotes({ material, point }) {
  for (const axis of axesOutside(material.nodes, point)) {
    yield `${AXES[axis]} = ${shownOn(axis, point[axis])} is outside the grid, which holds ` +
      `${spanOf(axis, material.nodes[axis])}: extend the ${AXES[axis]} axis in the study file and run it again, ` +
      "or use `pierlib design`";
  }
}

/** Yield a note on what governs: why no Pw is safe, or what limits the Pw that was found. */
function* governingNotes({ material: { Pw, slidingNote }, status, governs }) {
  const reason = METHOD.reasons[governs];
  if (status === "outside_grid") {
    yield `no Pw up to ${Pw.at(-1)}, where the grid ends, is safe: extend the Pw axis to ${METHOD.maximumPw}`;
  } else if (status === "no_answer") {
    yield `no feasible design: even with Pw = ${METHOD.maximumPw}, ${reason ?? BOTH_CRITERIA_FAIL}. ` +
      "Enlarge the section";
  } else if (reason) {
    yield `with less reinforcement ${reason}, here or at a nearby node of the grid: \`pierlib design\` may allow less`;
  } else if (governs === "sliding") {
    yield slidingNote;
  } else if (governs === "minimum" && Pw[0] > METHOD.minimumPw) {
    yield `the grid's Pw starts at ${Pw[0]}: extend it to see if less is safe`;
  }
}

/** Yield a warning if the general method requires a larger Pw, or a note if the safety map does not cover the point. */
function* safetyNotes({ material: { safety, Pw: axisOfPw }, point, Pw, PwGeneral }) {
  const unknown = "so the closed form's error is not known here; `pierlib design` verifies a pier by the general method";
  const warning = "WARNING: the safety map shows that the closed form is unsafe here: the general method";
  if (!safety) {
    yield `this study has no safety map, ${unknown}`;
  } else if (PwGeneral === null) {
    const spans = axesOutside(safety.nodes, point).map((axis) => `${AXES[axis]} ${spanOf(axis, safety.nodes[axis])}`);
    yield `the safety map covers only ${spans.join(", ")}, ${unknown}`;
  } else if (!Number.isFinite(PwGeneral)) {
    yield `${warning} finds no safe Pw up to ${axisOfPw.at(-1)}`;
  } else if (PwGeneral - Pw > METHOD.noticeable) {
    yield `${warning} requires Pw of about ${roundedUp(PwGeneral, 3)}, ${(PwGeneral - Pw).toFixed(3)} more`;
  }
}

/** Yield warnings where the grid is too coarse or too short, or was thinned to fit the page. */
function* gridNotes({ material: { nodes, Pw, thinned }, places }) {
  const isTooWide = (name, step) => step > METHOD.widest[name] * (1 + 1e-9);
  for (const [axis, { low, isBetween }] of places.entries()) {
    const [name, ends] = [AXES[axis], nodes[axis].slice(low, low + 2)];
    const step = name === "Pt" || name === "Pb" ? ends[1] / ends[0] : ends[1] - ends[0];
    if (isBetween && (isTooWide(name, step) || nodes[axis].length === 2)) {
      yield `WARNING: the grid is too coarse to trust from ${name} = ${spanOf(axis, ends)}: ` +
        `add values to the ${name} axis, or use \`pierlib design\``;
    }
  }
  if (Pw.at(-1) < METHOD.maximumPw) {
    yield `WARNING: the grid's Pw ends at ${Pw.at(-1)}, so it cannot show that a larger Pw is safe too: ` +
      `extend the Pw axis to ${METHOD.maximumPw}`;
  }
  const step = d3.max(d3.pairs(Pw, (one, next) => next - one));
  if (isTooWide("Pw", step)) {
    yield `WARNING: the grid is too coarse to trust in Pw, with steps of up to ${figures(step, 3)}: ` +
      "use steps of 0.01, or `pierlib design`";
  }
  if (thinned.length) {
    yield `WARNING: the study is too large for one page, which holds only some values of ${thinned.join(", ")}: ` +
      "`pierlib lookup` reads them all, and may differ";
  }
}

/** Yield notes if ua and ub look swapped, or imply a smaller long-term share R than the curves assume. */
function* longTermShareNotes({ material: { R }, status, ua, ub }) {
  if (ub < ua) yield "WARNING: ub is under ua, though it is ua plus the long-term displacement: were they swapped?";
  if (status === "ok" && ub > ua && ua > (1 - R + R_TOLERANCE) * ub) {
    yield `ua and ub imply a long-term share R = ${(1 - ua / ub).toFixed(2)}, but the curves assume ${R}, ` +
      "so they can overestimate the resistance in scenario B. Look up a table of piers to have this corrected";
  }
}

/** Return all the notes on a reading. */
function notesOn(reading) {
  if (!reading.curves) return [...outsideNotes(reading), ...longTermShareNotes(reading)];
  const ofSafety = reading.status === "ok" ? safetyNotes(reading) : [];
  return [...governingNotes(reading), ...ofSafety, ...gridNotes(reading), ...longTermShareNotes(reading)];
}
