// Finds the required Pw: the smallest from which every larger one is safe, as in lookup/required_steel.py.

/**
 * Return the fraction of an interval of Pw from which a curve exceeds its demand, allowing for the curve's sag.
 * The result is infinite if the curve does not exceed the demand at the interval's upper end.
 */
function crossing({ values, sag }, demand, interval) {
  const [below, above] = [values[interval], values[interval + 1]];
  if (!(above > demand)) return Infinity;
  const share = (demand - below + sag[interval]) / (above - below);
  return share < 1 ? share : 1;
}

/** Return one scenario's required Pw and what governs it. Pw is infinite if the largest Pw is unsafe. */
function requirement(Pw, curves, demands) {
  const holds = (criterion, i) => Math.min(...curves[criterion].values.slice(i, i + 2)) > demands[criterion];
  const minimum = { Pw: Math.max(Pw[0], METHOD.minimumPw), governs: "minimum" };
  let last = Pw.length - 2; // the last interval over which neither criterion holds
  while (last >= 0 && (holds("u", last) || holds("h", last))) last--;
  if (last < 0) return minimum;

  const [byU, byH] = ["u", "h"].map((criterion) => crossing(curves[criterion], demands[criterion], last));
  const margin = (criterion) => curves[criterion].values[last + 1] / demands[criterion];
  const isSliding = byU === byH ? margin("h") > margin("u") : byH < byU;
  const share = Math.min(byU, byH);
  const status = curves.status[share > 1 ? last + 1 : last];
  const criterion = isSliding ? "sliding" : "displacement";
  const governs = status === METHOD.ok ? criterion : METHOD.statusNames[status];

  const requiredPw = share === 1 ? Pw[last + 1] : Pw[last] + share * (Pw[last + 1] - Pw[last]);
  if (share > 1 || requiredPw > METHOD.maximumPw) return { Pw: Infinity, governs };
  return requiredPw < minimum.Pw ? minimum : { Pw: requiredPw, governs };
}

/**
 * Return the reading at a point, for the displacements uA/L and uB/L. `status` has the lookup's values.
 * Inside the grid it also has `Pw`, `PwPublished` and `PwGeneral`, each infinite if no Pw is safe; `governs` and
 * `scenario`; and the `curves` and the `general` method's curves, by scenario.
 * `PwPublished` is null if the study takes the amplified design load. `PwGeneral` is null outside the safety map.
 */
function readingAt(material, point, ua, ub) {
  const reading = { material, point, ua, ub, status: "outside_grid", curves: null };
  if (axesOutside(material.nodes, point).length) return reading;

  const [places, scales] = [locate(material.nodes, point), scalesAt(point)];
  const byScenario = (names, make) => Object.fromEntries(names.map((name) => [name, make(name)]));
  const demandsOf = (scenario) => ({
    u: material.resistanceFactor * (scenario.startsWith("A") ? ua : ub) * scales.u,
    h: material.friction * scales.h,
  });
  const worstOf = (names, curves) => {
    const requirements = names.map((scenario) =>
      ({ scenario, ...requirement(material.Pw, curves[scenario], demandsOf(scenario)) }));
    return requirements.reduce((worst, other) => (other.Pw > worst.Pw ? other : worst));
  };

  const curves = byScenario(METHOD.scenarios, (name) => scenarioCurves(material, places, name));
  const isMapped = material.safety && !axesOutside(material.safety.nodes, point).length;
  const general = isMapped ? byScenario(METHOD.ours, (name) => generalCurves(material, places, name, curves[name])) : null;
  const worst = worstOf(METHOD.ours, curves);
  // If the Pw axis stops short, a longer axis may hold a safe Pw.
  const unsafeStatus = material.Pw.at(-1) >= METHOD.maximumPw ? "no_answer" : "outside_grid";
  return {
    ...reading,
    ...worst,
    status: Number.isFinite(worst.Pw) ? "ok" : unsafeStatus,
    PwPublished: material.hasAmplifiedLoad ? null : worstOf(METHOD.published, curves).Pw,
    PwGeneral: general && Math.max(worstOf(METHOD.ours, general).Pw, worst.Pw),
    slidesAtMinimumPw: METHOD.ours.some((name) => curves[name].u.values[0] <= demandsOf(name).u),
    places,
    curves,
    general,
  };
}
