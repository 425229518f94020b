// Shows a reading in words. Everything is set as text, never as markup, because a link or a study can hold anything.

const NO_NUMBER = "–";
const HEADLINES = { outside_grid: "Outside the grid: no reading.", no_answer: "No feasible design: no Pw is safe." };

/** Set the text of the element with this id. */
function setText(id, text) {
  document.getElementById(id).textContent = text;
}

/** Return the sentence that says what governs the required Pw, or why there is none. */
function whatGoverns({ material, status, governs, scenario, slidesAtMinimumPw }) {
  if (status !== "ok") return HEADLINES[status];
  if (governs === "minimum" && slidesAtMinimumPw) {
    return "The minimum governs, but only because the bearing slides first.";
  }
  if (governs === "minimum") return "The minimum governs: with the minimum Pw the pier takes the displacement.";
  const finalLoad = material.hasAmplifiedLoad ? "the design load or the amplified design load" : "the design load";
  const load = scenario.endsWith("permanent") ? "the permanent load" : finalLoad;
  const where = `in scenario ${scenario[0]} under ${load}`;
  if (governs === "displacement") return `Displacement governs, ${where}: the pier takes the displacement.`;
  if (governs === "sliding") return `Sliding governs, ${where}: the bearing slides first.`;
  return `The closed form's range of validity governs, ${where}.`;
}

/** Return the sentence that says whether the Pw provided is enough, or "" if there is nothing to compare. */
function providedVerdict({ material, status, Pw }, provided) {
  if (!(provided > 0) || status !== "ok") return "";
  const given = `The Pw provided, ${figures(provided, 4)},`;
  if (provided > Math.min(material.Pw.at(-1), METHOD.maximumPw)) return `${given} is outside the grid.`;
  return provided >= Pw ? `${given} is enough by these curves.` : `${given} is NOT enough.`;
}

/** Return the parameters that were read, as text. For a pier, `derived` holds the values that led to them. */
function pointInWords({ material, point, ua, ub }, derived = []) {
  const parameters = AXES.flatMap((name, axis) =>
    name in material.fixedAxes ? [] : [`${name.replace("xi", "ξ")} = ${shownOn(axis, point[axis], 4)}`]);
  const displacements = [`uA/L = ${figures(100 * ua, 4)} %`, `uB/L = ${figures(100 * ub, 4)} %`];
  return [...derived, ...parameters, ...displacements].map((part) => part.replaceAll(" ", "\u00a0")).join(", ");
}

/** Return a note as a list item. A note that starts with WARNING is highlighted, and text in backticks is a command. */
function noteItem(note, isGrave = note.startsWith("WARNING")) {
  const item = Object.assign(document.createElement("li"), { className: isGrave ? "grave" : "" });
  const sentence = /^(ua|xi|u[AB]|ξ)/.test(note) ? note : note[0].toUpperCase() + note.slice(1);
  for (const [i, part] of `${sentence}.`.split("`").entries()) {
    item.append(i % 2 ? Object.assign(document.createElement("code"), { textContent: part }) : part);
  }
  return item;
}

/** Show a reading's results and notes, and mark the invalid fields. `reading` is null if the form has errors. */
function showAnswer(reading, query, moreNotes) {
  const isOk = reading?.status === "ok";
  const shown = (Pw) => (isOk && Number.isFinite(Pw) ? roundedUp(Pw, 3) : NO_NUMBER);
  setText("Pw", shown(reading?.Pw));
  setText("Pw_published", shown(reading?.PwPublished));
  setText("Pw_general", shown(reading?.PwGeneral));
  setText("steel", isOk && query.unitSteel > 0 ? roundedUp(reading.Pw * query.unitSteel, 1) : NO_NUMBER);
  setText("size", query.size && query.unitSteel > 0 ? `, at ${query.size}` : "");
  setText("governs", reading ? whatGoverns(reading) : "No reading: correct the input.");
  setText("provided", reading ? providedVerdict(reading, query.provided) : "");
  setText("point", reading ? pointInWords(reading, query.derived) : "");
  document.getElementById("answer").dataset.status = reading?.status ?? "bad_input";

  const faults = query.faults.map(([name, cause]) => noteItem(`${labelOf(name)}: ${cause}`, true));
  const notes = [...(reading ? [...notesOn(reading), ...query.notes] : []), ...moreNotes];
  document.getElementById("notes").replaceChildren(...faults, ...notes.map((note) => noteItem(note)));
  for (const input of FIELDS) input.setAttribute("aria-invalid", query.faults.some(([name]) => name === input.name));
}
