// Reads and fills the form and the link, which hold the same values. A field's name is its key in the link.

const FORM = document.getElementById("form");
const FIELDS = [...FORM.querySelectorAll("input[type=text]")];
const SWITCHES = [...document.querySelectorAll("input[type=checkbox]")];
const IN_PERCENT = ["xi", "ua", "ub"];
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const THOUSANDS_OR_DECIMAL = /^[1-9]\d{0,2},\d{3}$/;

const field = (name) => FORM.elements.namedItem(name);
const sliderOf = (input) => input.closest(".field").querySelector("input[type=range]");
const labelOf = (name) => field(name).labels[0].firstChild.textContent.trim();

/** Return the selected material. It is undefined if the link named a material that the study does not have. */
function chosenMaterial() {
  return STUDY.materials[field("material").selectedIndex];
}

/** Return the visible fields: those that apply to the chosen input mode and to the material's shape. */
function fieldsInUse() {
  return FIELDS.filter((input) => !input.closest("[hidden]"));
}

/** Return the number in a text, which may have a decimal comma and, if allowed, a % sign. Other text gives NaN. */
function parsed(text, mayBePercent) {
  const bare = text.replace(/\s/g, "").replace("−", "-");
  const isPercent = mayBePercent && bare.endsWith("%");
  const digits = (isPercent ? bare.slice(0, -1) : bare).replace(",", ".");
  return NUMBER.test(digits) && !THOUSANDS_OR_DECIMAL.test(bare) ? Number(digits) / (isPercent ? 100 : 1) : NaN;
}

const valueOf = (input) => parsed(input.value, IN_PERCENT.includes(input.name));

/** Return the message that says what is wrong with a field's value, or null if the value is valid. */
function faultOf(input) {
  const [text, value] = [input.value.trim(), valueOf(input)];
  const limits = METHOD.limits[input.dataset.column ?? input.name];
  if (!text) return input.required ? "give a value" : null;
  if (THOUSANDS_OR_DECIMAL.test(text)) return "its comma could mark thousands or decimals: use none, or a point";
  if (!Number.isFinite(value)) return "it must be a number";
  if (limits) return value >= limits.ge && value <= limits.le ? null : `it must be from ${limits.ge} to ${limits.le}`;
  if (input.name !== "ua" && input.name !== "ub") return value > 0 ? null : "it must be over 0";
  if (value < 0) return "give the displacement's size, without a sign";
  return value > 1 ? "it is a fraction of the pier's height, such as 0.008 for 0.8 %" : null;
}

/** Return the point and the displacements that the form asks for. Its `faults` are [field's name, cause] pairs. */
function queryOfForm(material) {
  if (!material) return { faults: [["material", "the link names one that this study does not have: choose one"]] };
  const faults = fieldsInUse().map((input) => [input.name, faultOf(input)]).filter(([, cause]) => cause);
  if (faults.length) return { faults };
  const given = Object.fromEntries(fieldsInUse().map((input) => [input.name, valueOf(input)]));
  return (field("mode").value === "pier" ? queryOfPier : queryOfParameters)(material, given);
}

/** Show only the fields and the parts of the sketch that apply to the input mode and the shape. Update the sliders. */
function arrangeForm(material) {
  const traits = [field("mode").value, isRound(material) ? "round" : "square", isSolid(material) ? "solid" : "hollow"];
  for (const part of document.querySelectorAll("[data-for]")) {
    part.toggleAttribute("hidden", !part.dataset.for.split(" ").every((trait) => traits.includes(trait)));
  }
  for (const input of FIELDS.filter(sliderOf)) {
    const slider = sliderOf(input);
    const nodes = material.nodes[AXES.findIndex((axis) => axis.toLowerCase() === input.name)];
    if (nodes) Object.assign(slider, { min: nodes[0], max: nodes.at(-1), disabled: nodes.length === 1 });
    if (Number.isFinite(valueOf(input))) slider.value = valueOf(input);
    slider.setAttribute("aria-valuetext", input.value);
  }
}

/** Write a number into a field, as a percentage if the field is ξ or a displacement. */
function setNumber(input, value) {
  input.value = IN_PERCENT.includes(input.name) ? `${figures(100 * value, 12)} %` : figures(value, 12);
}

/** Return the form's values as the part of a link that follows the #. */
function linkOfForm() {
  const link = new URLSearchParams();
  for (const input of fieldsInUse().filter((control) => control.required || control.value.trim())) {
    link.set(input.name, Number.isFinite(valueOf(input)) ? figures(valueOf(input), 12) : input.value);
  }
  if (chosenMaterial()) link.set("material", chosenMaterial().name);
  for (const box of SWITCHES.filter((control) => control.checked)) link.set(box.name, 1);
  return link.toString();
}

/** Move the form's example values onto the grid if they lie outside it. This is for a link that has no values. */
function showExample(material) {
  for (const [axis, nodes] of material.nodes.entries()) {
    const input = field(AXES[axis].toLowerCase());
    if (!(AXES[axis] in material.fixedAxes)) setNumber(input, d3.median([nodes[0], valueOf(input), nodes.at(-1)]));
  }
}

/** Fill the form from a link, and return the link's unknown keys. A missing value is left empty, and not guessed. */
function fillFormFrom(hash) {
  const link = new URLSearchParams(hash.slice(1));
  const folded = (name) => name.normalize("NFC").toLowerCase();
  const linked = FIELDS.filter((input) => link.has(input.name));
  FORM.reset();
  field("material").selectedIndex = link.has("material")
    ? STUDY.materials.findIndex(({ name }) => folded(name) === folded(link.get("material")))
    : 0;
  field("mode").value = linked.some((input) => input.closest("[data-for=pier]")) ? "pier" : "parameters";
  for (const box of SWITCHES) box.checked = link.get(box.name) === "1";

  if (!linked.length) showExample(chosenMaterial() ?? STUDY.materials[0]);
  else for (const input of FORM.querySelectorAll(`[data-for=${field("mode").value}] [required]`)) input.value = "";
  for (const input of linked) {
    input.value = link.get(input.name);
    if (!faultOf(input) && input.value.trim()) setNumber(input, valueOf(input));
  }
  const known = ["material", ...[...FIELDS, ...SWITCHES].map((input) => input.name)];
  return [...link.keys()].filter((key) => !known.includes(key));
}
