// Converts a pier's sizes and loads to the grid's parameters, as the manual defines them. Units are m, kN and MPa.

const KPA_PER_MPA = 1000;
const CM2_PER_M2 = 1e4;

const isRound = (material) => "Pb" in material.fixedAxes;
const isSolid = (material) => "Pt" in material.fixedAxes;

/** Return a section's area (m²), its inertia (m⁴), and the length of the midline (m) along which Ω is measured. */
function sectionOf(material, width, depth, wall) {
  const figure = (inset) => {
    const [b, c] = [width - 2 * inset, depth - 2 * inset];
    if (isRound(material)) {
      return { area: (Math.PI * c ** 2) / 4, inertia: (Math.PI * c ** 4) / 64, perimeter: Math.PI * c };
    }
    return { area: b * c, inertia: (b * c ** 3) / 12, perimeter: 2 * (b + c) };
  };
  const outer = figure(0);
  const hole = isSolid(material) ? { area: 0, inertia: 0 } : figure(wall);
  const midline = figure(isSolid(material) ? material.solidBarAxis * depth : wall / 2).perimeter;
  return { area: outer.area - hole.area, inertia: outer.inertia - hole.inertia, midline };
}

/** Return the vertical reinforcement Ω, in cm² per metre of the section's midline, that corresponds to Pw = 1. */
function steelAtUnitPw(material, { area, midline }) {
  return (CM2_PER_M2 * area * material.fcd) / material.fyd / midline;
}

/** Return the query for dimensionless parameters: the point, the displacements, and the Pw provided, if any. */
function queryOfParameters(material, given) {
  const point = [given.pn, material.fixedAxes.Pt ?? given.pt, material.fixedAxes.Pb ?? given.pb, given.xi];
  const depth = isSolid(material) ? given.c : given.t * point[1];
  const unitSteel = steelAtUnitPw(material, sectionOf(material, point[2] * depth, depth, given.t));
  const size = isSolid(material) ? `c = ${given.c} m` : `t = ${given.t} m`;
  return { point, ua: given.ua, ub: given.ub, provided: given.pw, unitSteel, size, faults: [], notes: [] };
}

/** Yield [field's name, cause] for each of a pier's values that contradicts another. */
function* pierFaults(material, pier, width, depth) {
  if (!isSolid(material) && 2 * pier.wall_m >= Math.min(width, depth)) {
    yield ["wall_m", "it is half the section's smaller side or more"];
  }
  if (pier.design_load_kN < pier.permanent_load_kN) yield ["design_load_kN", "it is under the permanent load"];
}

/** Yield notes on where a real pier can differ from the curves' assumptions. `loadRatio` is the pier's Nd/Np. */
function* pierNotes(material, loadRatio) {
  if (loadRatio > material.loadRatio * (1 + 1e-4)) {
    yield `WARNING: this pier has Nd/Np = ${figures(loadRatio, 4)}, but the curves assume ${material.loadRatio}: ` +
      "they can err on the unsafe side";
  }
  if (material.hasThesisSteel) {
    yield "WARNING: these curves take the thesis's steel curve. With the code's curve, a real pier can need " +
      "much more reinforcement";
  }
  yield "the curves keep the study's material, Nd/Np, R, creep, friction and bar position. `pierlib lookup` on a table " +
    "of piers also solves each pier with its own data, and may require more reinforcement";
}

/**
 * Return the query for a pier given by its sizes and loads: the point, the displacements and the Pw provided.
 * `derived` holds the intermediate values Np, Nd, uA and uB as text, so that the engineer can check them.
 */
function queryOfPier(material, pier) {
  const [L, depth] = [pier.height_m, pier.diameter_m ?? pier.depth_m];
  const width = pier.width_m ?? depth;
  const faults = [...pierFaults(material, pier, width, depth)];
  if (faults.length) return { faults };

  const section = sectionOf(material, width, depth, pier.wall_m);
  const overEuler = (load, length) => (load * length ** 2) / (Math.PI ** 2 * material.Ec * KPA_PER_MPA * section.inertia);
  const ownWeight = METHOD.weightShare * METHOD.unitWeight * section.area * L;
  const Np = pier.permanent_load_kN + ownWeight;
  const Nd = pier.design_load_kN + METHOD.gamma_g * ownWeight;
  const z0 = overEuler(Nd, 2 * L);
  if (z0 >= 1) return { faults: [["height_m", "the pier is too slender for the closed form: use `pierlib design`"]] };

  const ui = (((Math.PI ** 2 / 12) * z0) / (1 - z0)) * L * METHOD.lean;
  const uA = METHOD.gamma_q * pier.eps_temperature * pier.distance_m + ui;
  const uB = uA + METHOD.gamma_g * (pier.eps_shrinkage + pier.eps_creep) * pier.distance_m;
  const PN = Np / (section.area * material.fcd * KPA_PER_MPA);
  const { Pt = depth / pier.wall_m, Pb = width / depth } = material.fixedAxes;
  const unitSteel = steelAtUnitPw(material, section);
  return {
    point: [PN, Pt, Pb, overEuler(Np, 0.7 * L)],
    ua: uA / L,
    ub: uB / L,
    provided: pier.reinforcement_cm2_m / unitSteel,
    unitSteel,
    faults,
    notes: [...pierNotes(material, Nd / Np)],
    derived: [`Np = ${Np.toFixed(0)} kN`, `Nd = ${Nd.toFixed(0)} kN`, `uA = ${uA.toFixed(4)} m`, `uB = ${uB.toFixed(4)} m`],
  };
}
