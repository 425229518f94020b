// Keeps the answer, the plots and the link in step with the form.

/** Read the curves for the form's values, and show the result, the plots and the link. */
function update(moreNotes = []) {
  const material = chosenMaterial();
  arrangeForm(material ?? STUDY.materials[0]);
  for (const name of ["subject", "caution", "assumptions"]) setText(name, (material ?? STUDY.materials[0])[name]);
  showAnswer(null, { faults: [] }, []); // so that no earlier number stays if anything below fails

  const query = queryOfForm(material);
  const reading = query.faults.length ? null : readingAt(material, query.point, query.ua, query.ub);
  showAnswer(reading, query, moreNotes);
  showPlots(reading, query.provided);
  document.getElementById("link").href = `#${linkOfForm()}`;
}

/** Fill the form from the page's address, and show that reading. */
function followLink() {
  const unknown = fillFormFrom(location.hash);
  update(unknown.map((key) => `WARNING: the link's "${key}" means nothing here, and was left out`));
}

/** Update the page and its address after the user has changed a field or a slider. */
function onInput({ target }) {
  if (target.type === "range") setNumber(target.closest(".field").querySelector("[type=text]"), target.valueAsNumber);
  update();
  try {
    history.replaceState(null, "", `#${linkOfForm()}`);
  } catch {
    // Some browsers limit how often the address may change. The link on the page is still right.
  }
}

document.addEventListener("input", onInput);
FORM.addEventListener("submit", (event) => event.preventDefault());
document.getElementById("print").addEventListener("click", () => print());
addEventListener("hashchange", followLink);
followLink();
