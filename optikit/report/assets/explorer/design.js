// The design that was clicked, and those pinned side by side.

/** A row a quantity. Each of `cases` has a `name`, `value(column)`, and perhaps a fuller `head` and a `base`. */
function comparison(columns, cases) {
  const rows = columns.map((column) =>
    html(
      "tr",
      { class: column.direction ? "objective" : "" },
      html("th", { scope: "row", title: column.meaning }, breakable(headed(column))),
      cases.map(({ value, base }) =>
        html(
          "td",
          {},
          shown(value(column)),
          base && column.role !== "variable" && changeNote(column, value(column), base(column)),
        ),
      ),
    ),
  );
  const head = html(
    "tr",
    {},
    html("td"),
    cases.map(({ name, head }) => html("th", { scope: "col" }, head ?? name)),
  );
  return scrolling(html("table", { class: "comparison" }, html("thead", {}, head), html("tbody", {}, rows)));
}

const caseOf = (design, name, base, head) => ({
  name,
  head,
  base,
  value: (column) => cellValue(column, design),
});
const referenceCases = () => (state.data.reference ? [{ name: "reference", value: referenceOf }] : []);

/** The key quantities, and the other outputs folded away. `details` remembers whether they are open. */
function comparisons(cases, details) {
  const others = withRole("output").filter((column) => !column.direction);
  const ontoggle = (event) => (details.open = event.target.open);
  return [
    comparison(keyColumns(), cases),
    others.length > 0 &&
      html(
        "details",
        { open: Boolean(details.open), ontoggle },
        html("summary", {}, `Other outputs (${others.length})`),
        comparison(
          others,
          cases.map((each) => ({ ...each, head: null })),
        ),
      ),
  ];
}

function designView(node) {
  const [details, drawn, plotted, more] = [{}, html("div"), html("div"), html("div")];
  views.push(async (any) => {
    if (!any("focus", "size")) return;
    const design = focused();
    if (design == null) return fill(node, html("p", { class: "remark" }, "Click a design to see it here."));
    const [message, isPinned] = [recordOf("message", design), pinned().includes(design)];
    const folder = state.data.folderColumn && recordOf(state.data.folderColumn, design);
    const facts = [
      design === state.recommended && "recommended",
      groupOf(design).kind,
      `${recordOf("fidelity", design)} fidelity`,
    ];
    fill(
      node,
      html(
        "div",
        { class: "heading" },
        html("h3", {}, nameOf(design)),
        button(isPinned ? "Unpin" : "Pin", () => togglePin(design), { class: "primary" }),
      ),
      html(
        "p",
        { class: "badges" },
        facts.filter(Boolean).map((fact) => html("span", {}, fact)),
      ),
      message &&
        html(
          "p",
          { class: "worse" },
          `${recordOf("status", design).replace("ok", "infeasible")}: ${message}`,
        ),
      folder ? html("p", { class: "remark" }, `The program's files are in ${folder}, in the run's folder.`) : null,
      drawn,
      comparisons([caseOf(design, "this design", referenceOf), ...referenceCases()], details),
      plotted,
      more,
    );
    const [found, series] = await Promise.all([sketchesOf(design), seriesOf(design)]);
    if (design !== focused()) return;
    const [first, ...others] = [sketchFigures(found, drawn.clientWidth, 230)].flat();
    fill(drawn, first);
    fill(more, others);
    fill(plotted, seriesFigures(series, plotted.clientWidth));
  });
}

function pinsView(node) {
  const [details, body] = [{}, html("div")];
  let last = "";
  node.append(body);
  views.push((any) => {
    if (!any() && last === String(state.pins)) return;
    last = String(state.pins);
    const designs = pinned();
    if (!designs.length)
      return fill(body, html("p", { class: "remark" }, "Click a design, then Pin, to keep it here."));
    const base = state.data.reference ? referenceOf : (column) => cellValue(column, designs[0]);
    const cases = designs.map((design, place) => {
      const drawn = html("div");
      sketchesOf(design).then((found) => fill(drawn, sketchFigures(found, 150, 110, true)));
      const head = [
        drawn,
        button(`${pinLetter(place)}: ${nameOf(design)}`, () => focusOn(design), { class: "link" }),
        button("×", () => togglePin(design), { "aria-label": `Unpin ${nameOf(design)}`, class: "link" }),
        html("small", {}, `${recordOf("fidelity", design)} fidelity`),
      ];
      return caseOf(design, pinLetter(place), (place > 0 || state.data.reference) && base, head);
    });
    fill(
      body,
      comparisons([...cases, ...referenceCases()], details),
      html("p", { class: "remark" }, `Changes are relative to ${state.data.reference ? "the reference" : "design A"}.`),
    );
  });
}
