// Under `optikit explore`: sliders that ask a quick model about designs that the study never solved.

function variableControl(variable, value, oninput) {
  const { name, low, high, log, integer, labels } = variable;
  const label = { "aria-label": `What if ${name}` };
  if (labels) {
    const options = labels.map((each) => html("option", { selected: each === value }, each));
    const menu = html("select", { oninput, ...label }, options);
    return { nodes: [menu], read: () => menu.selectedIndex };
  }
  const [forward, backward] = log ? [Math.log, Math.exp] : [Number, Number];
  const steps = integer && !log ? Math.min(high - low, 1000) : 1000;
  const digits = Math.min(4 + Math.max(Math.round(Math.log10(Math.abs(high) / (high - low))) || 0, 0), 15);
  const position = (number) => (steps * (forward(number) - forward(low))) / (forward(high) - forward(low));
  const box = html("input", { type: "number", step: integer ? 1 : "any", value, ...label });
  const slider = html("input", {
    type: "range",
    max: steps,
    disabled: low === high,
    value: position(value),
    "aria-label": `Slide ${name}`,
  });
  slider.addEventListener("input", () => {
    const number = backward(forward(low) + (slider.value / steps) * (forward(high) - forward(low)));
    box.value = integer
      ? Math.round(number)
      : Math.min(Math.max(Number(number.toPrecision(digits)), low), high);
    oninput();
  });
  box.addEventListener("change", () => ((slider.value = position(box.valueAsNumber)), oninput()));
  return { nodes: [box, slider], read: () => box.valueAsNumber };
}

function whatIfView(node) {
  const { variables, engines } = JSON.parse(node.dataset.setup);
  if (!engines.length) return;
  const [form, result, details] = [html("div", { class: "sliders" }), html("div", { class: "outcome" }), {}];
  const engine = html(
    "select",
    { oninput: solve, "aria-label": "What-if model" },
    engines.map((each) => html("option", {}, each)),
  );
  let [controls, from, busy, again] = [[], null, false, false];
  const drawn = html("div");
  node.append(html("div", { class: "panels" }, html("div", {}, form, drawn), result));

  async function solve() {
    if (busy) return void (again = true); // only the sliders' latest place is worth asking
    [busy, again] = [true, false];
    result.setAttribute("aria-busy", "true");
    try {
      const answer = await ask("/what-if", {
        engine: engine.selectedIndex,
        values: controls.map(({ read }) => read()),
      });
      const trial = (state.trial = new Map(answer.values));
      const start = state.data.indices.get(from);
      const before = start == null ? [] : [caseOf(start, `${nameOf(start)}, ${recordOf("fidelity", start)}`)];
      const cases = [
        { name: "what if", value: (column) => trial.get(column.name), base: before[0]?.value },
        ...before,
      ];
      fill(
        result,
        answer.broken.map((each) => html("p", { class: "worse" }, `This design breaks ${each}`)),
        answer.cautions.length > 0 && html("p", { class: "notice" }, answer.cautions.join(" ")),
        comparisons([...cases, ...referenceCases()], details),
      );
      fill(drawn, sketchFigures(answer.sketches, drawn.clientWidth, 200));
    } catch (error) {
      state.trial = null;
      fill(drawn);
      fill(result, html("p", { class: "worse", role: "alert" }, error.message));
    }
    busy = false;
    result.removeAttribute("aria-busy");
    changed("trial");
    if (again) solve();
  }

  views.push((any) => {
    const design = focused();
    // New results may move the recommendation, but not the sliders of someone who is using them.
    const keep = from === (design == null ? null : keyOf(design)) || (state.trial && any());
    if (!any("focus") || (controls.length && keep)) return;
    [from, state.trial] = [design == null ? null : keyOf(design), null];
    controls = variables.map((variable) => {
      const column = state.data.named.get(variable.name);
      const value = (design == null || !column ? null : cellValue(column, design)) ?? variable.low;
      return { ...variableControl(variable, value, solve), title: column ? headed(column) : variable.name };
    });
    fill(drawn);
    fill(
      form,
      html("label", { class: "engine" }, "Predict with", engine),
      controls.map(({ title, nodes }) => html("label", {}, html("span", {}, breakable(title)), nodes)),
    );
    fill(
      result,
      html("p", { class: "remark" }, "Move a slider. The result appears here, and as a triangle in the plots."),
    );
    changed("trial");
  });
}

whatIfView(document.getElementById("what-if"));
