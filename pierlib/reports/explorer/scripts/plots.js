// The four plots of a reading: u and h against Pw, in A and in B.

const COLOURS = { design: "#0b5cad", limit: "#b3261e", general: "#0d7a55", published: "#8a6d00", ink: "#1a1a1a" };
// The keys are those of the legend's entries.
const PENS = {
  published: { stroke: COLOURS.published, strokeWidth: 1.2, strokeDasharray: "9 3 2 3" },
  general: { stroke: COLOURS.general, strokeWidth: 1.5, strokeDasharray: "6 3" },
  light: { stroke: COLOURS.design, strokeWidth: 1.6, strokeDasharray: "0.1 4", strokeLinecap: "round" },
  design: { stroke: COLOURS.design, strokeWidth: 2.2 },
};
const HALO = { stroke: "white", strokeWidth: 4, paintOrder: "stroke" };
const H_SPAN = 2.4; // the top of the scale of h, as a multiple of the friction

/** Return the top of a scale that holds `largest`. It has few possible values, so it seldom jumps as a curve moves. */
function steadyTop(largest) {
  const power = 10 ** Math.floor(Math.log10(largest));
  return power * [1.5, 2, 3, 5, 7, 10].find((factor) => factor * power >= largest);
}

/** Return the right end of the Pw scale: far enough to show the reading, or the whole range if the user asks for it. */
function rightEnd(reading, provided, switches) {
  const whole = Math.max(reading.material.Pw.at(-1), 0.2);
  const needed = 1.15 * d3.max([reading.Pw, provided, switches.general ? reading.PwGeneral : 0]);
  return switches.whole ? whole : Math.min([0.2, 0.4, 0.6].find((end) => end >= needed) ?? whole, whole);
}

/** Return the curves of one plot, each as its key in PENS and its points [Pw, value]. */
function linesOf(reading, scenario, criterion, switches) {
  const scale = scalesAt(reading.point)[criterion];
  const valuesOf = (curves) =>
    curves[criterion].values.map((value, i) => (curves.status[i] === METHOD.ok ? value / scale : NaN));
  const both = (source) => [scenario, `${scenario}_permanent`].map((name) => valuesOf(source[name]));
  const lines = {};
  if (switches.published && scenario === "B") lines.published = valuesOf(reading.curves.B_published);
  if (switches.general && reading.general) lines.general = d3.zip(...both(reading.general)).map((pair) => Math.min(...pair));
  [lines.design, lines.light] = both(reading.curves);
  return Object.entries(lines).map(([kind, values]) => [kind, d3.zip(reading.material.Pw, values)]);
}

/** Return the marks that show the required Pw on a plot: a vertical line, and a ring if this plot governs. */
function readingMarks(reading, scenario, criterion, demand, top) {
  if (reading.status !== "ok") return [];
  const governs = criterion === "u" ? "displacement" : "sliding";
  const isSetHere = reading.governs === governs && reading.scenario.startsWith(scenario);
  const label = { text: () => `Pw = ${roundedUp(reading.Pw, 3)}`, fill: COLOURS.ink, fontWeight: "bold", ...HALO };
  const side = reading.Pw > 0.7 ? { textAnchor: "end", dx: -5 } : { textAnchor: "start", dx: 5 };
  return [
    Plot.ruleX([reading.Pw], { stroke: COLOURS.ink, strokeWidth: 1.3, className: "required" }),
    Plot.text([[reading.Pw, 0]], { ...label, ...side, dy: -9 }),
    Plot.dot(isSetHere ? [[reading.Pw, Math.min(demand, top)]] : [], {
      r: 5.5, stroke: COLOURS.limit, strokeWidth: 2, fill: "white", className: "governing",
    }),
  ];
}

/** Return the plot of one criterion ("u" or "h") against Pw in scenario A or B, with the demand as a red line. */
function plotOf(reading, provided, scenario, criterion, switches) {
  const { material } = reading;
  const [right, lines] = [rightEnd(reading, provided, switches), linesOf(reading, scenario, criterion, switches)];
  const isU = criterion === "u";
  const demand = isU ? material.resistanceFactor * (scenario === "A" ? reading.ua : reading.ub) : material.friction;
  const highest = d3.max(lines.flatMap(([, line]) => line.filter(([Pw]) => Pw <= right)), ([, value]) => value);
  const top = isU ? steadyTop(1.1 * d3.max([highest, demand, 1e-4])) : H_SPAN * demand;
  const demandName = isU ? `${figures(material.resistanceFactor, 4)}·u${scenario}/L` : "μ";
  const quantity = isU ? "u,ULS/L" : "h = H/N";

  return Plot.plot({
    width: 400,
    height: isU ? 270 : 180,
    marginLeft: 48,
    marginRight: 14,
    marginTop: 24,
    marginBottom: 36,
    style: { fontSize: "12px" },
    ariaLabel: `${quantity} against Pw in scenario ${scenario}, which must reach ${figures(demand, 3)}`,
    x: { domain: [0, right], label: "Pw", labelAnchor: "center", labelArrow: "none", ticks: 6 },
    y: { domain: [0, top], label: quantity, labelArrow: "none", ticks: isU ? 7 : 4 },
    marks: [
      Plot.rect([[0, Math.min(reading.Pw, right)]], { x1: "0", x2: "1", fill: "#fbeeed" }),
      Plot.gridX({ ticks: 20, strokeOpacity: 0.09 }),
      Plot.gridY({ ticks: isU ? 14 : 6, strokeOpacity: 0.09 }),
      Plot.frame({ stroke: "#777" }),
      ...lines.map(([kind, line]) => Plot.line(line, { ...PENS[kind], clip: true, className: kind })),
      Plot.ruleY([demand], { stroke: COLOURS.limit, strokeWidth: 1.5 }),
      Plot.text([`red line: ${demandName} = ${figures(demand, 3)}`], { fill: COLOURS.limit, frameAnchor: "top-right", dy: -20 }),
      Plot.ruleX(provided <= right ? [provided] : [], { stroke: COLOURS.ink, strokeDasharray: "3 3" }),
      ...readingMarks(reading, scenario, criterion, demand, top),
    ],
  });
}

/** Draw the four plots and their legend, or hide them if there is no reading. */
function showPlots(reading, provided) {
  const switches = Object.fromEntries(SWITCHES.map((box) => [box.name, box.checked]));
  const hasCurves = Boolean(reading?.curves);
  document.getElementById("plots").hidden = !hasCurves;
  for (const holder of document.querySelectorAll("[data-plot]")) {
    const [scenario, criterion] = holder.dataset.plot.split(" ");
    holder.replaceChildren(hasCurves ? plotOf(reading, provided, scenario, criterion, switches) : "");
  }
  const isInLegend = {
    design: true, light: true, published: switches.published, general: switches.general && reading?.general, provided: provided > 0,
  };
  for (const entry of document.querySelectorAll("[data-legend]")) {
    entry.hidden = !isInLegend[entry.dataset.legend];
    for (const [name, value] of Object.entries(PENS[entry.dataset.legend] ?? {})) entry.querySelector("line").style[name] = value;
  }
}
