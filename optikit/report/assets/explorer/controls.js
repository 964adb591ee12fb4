// The controls: which designs are shown, the brushes, and the weights that move the recommendation.

function legendView(node) {
  views.push((any) => {
    if (!any()) return;
    const groups = state.data.groups
      .filter((group) => group.count)
      .map((group) => {
        const onchange = (event) => (state.toggled.set(group.label, event.target.checked), changed("groups"));
        return html(
          "label",
          {},
          html("input", { type: "checkbox", checked: isShown(group), onchange }),
          swatch({ shape: group.shape, size: 5, fill: group.colour }),
          `${group.label} (${counted(group.count)})`,
        );
      });
    const marks = [state.recommended != null && "recommended", state.data.reference && "reference"].filter(
      Boolean,
    );
    fill(
      node,
      groups,
      marks.map((kind) =>
        html("span", {}, swatch({ ...MARKS[kind], size: kind === "reference" ? 5 : 9 }), kind),
      ),
    );
  });
}

function brushChip([name, range]) {
  const column = state.data.named.get(name);
  const end = (side) => {
    const onchange = ({ target }) => {
      const ends = range.map((each, place) => (place === side ? target.valueAsNumber : each));
      brush(column, ends.some(Number.isNaN) ? range : ends);
    };
    const value = Number(range[side].toPrecision(5));
    return html("input", {
      type: "number",
      step: "any",
      value,
      onchange,
      "aria-label": `${side ? "highest" : "lowest"} ${name}`,
    });
  };
  const within = column.labels?.filter((_, code) => code >= range[0] && code <= range[1]);
  return html(
    "span",
    { class: "chip" },
    `${name}: `,
    within ? clipped(within.join(", "), 60) || "none" : [end(0), " to ", end(1)],
    button("×", () => brush(column, null), { "aria-label": `Clear ${name}`, class: "link" }),
  );
}

function selectionView(node) {
  const clear = () => (state.brushes.clear(), changed("brushes"));
  views.push((any) => {
    if (!any("groups", "brushes")) return;
    fill(
      node,
      html(
        "strong",
        { role: "status" },
        `${counted(state.selection.length)} of ${counted(state.visible.length)} selected`,
      ),
      button("Download CSV", download, { disabled: !state.selection.length }),
      button("Clear selection", clear, { disabled: !state.brushes.size }),
      [...state.brushes].map(brushChip),
    );
  });
}

function weightsView(node) {
  let [sliders, named] = [[], ""];
  const starting = (column) => state.data.weights[state.data.objectives.indexOf(column.name)];
  const reset = button("Reset the weights", () => {
    for (const { input, column } of sliders) input.value = starting(column);
    [state.weights, state.clicked] = [null, null];
    changed("focus");
  });
  const oninput = () => {
    const any = sliders.some(({ input }) => input.valueAsNumber > 0);
    state.weights = new Map(sliders.map(({ input, column }) => [column.name, any ? input.valueAsNumber : 1]));
    state.clicked = null;
    changed("focus");
  };
  views.push((any) => {
    node.hidden = objectives().length < 2 || state.data.front.length < 2;
    if (any() && named !== JSON.stringify(state.data.objectives)) {
      [named, state.weights] = [JSON.stringify(state.data.objectives), null];
      sliders = objectives().map((column) => ({
        column,
        input: html("input", {
          type: "range",
          max: 100,
          value: starting(column),
          oninput,
          "aria-label": `Weight of ${column.name}`,
        }),
        share: html("output"),
      }));
      fill(
        node,
        html("strong", {}, "Weights"),
        sliders.map(({ column, input, share }) =>
          html("label", {}, html("span", {}, breakable(column.words), " ", share), input),
        ),
        reset,
      );
    }
    const total = [...(state.weights?.values() ?? [])].reduce((sum, each) => sum + each, 0);
    for (const { column, share } of sliders)
      share.textContent = total ? `${Math.round((100 * state.weights.get(column.name)) / total)} %` : "";
    reset.disabled = !state.weights;
  });
}

/** The page opens with the study's own choice written in. Weights of the reader's own rewrite it. */
function answerView() {
  const written = new WeakMap();
  views.push((any) => {
    const [node, design] = [document.getElementById("answer"), state.recommended];
    if (!any("focus") || !node?.querySelector("dd")) return;
    if (!written.has(node)) written.set(node, node.cloneNode(true));
    fill(node, [...written.get(node).cloneNode(true).childNodes]);
    if (!state.weights) return;
    node.querySelector("p").textContent =
      `Chosen by: your weights. It is row ${state.data.row[design]} of the results, counted from 0.`;
    const row = state.data.row[design];
    if (Number(node.querySelector("dl").dataset.row) !== row) {
      const words = `Cautions are shown only for the study's own choice. In Python, results.cautions_for(${row}) gives the cautions for this design.`;
      node.querySelector(".cautions")?.remove();
      node.lastElementChild.append(html("p", { class: "remark" }, words));
    }
    for (const card of node.querySelectorAll("dl > div")) {
      const column = state.data.named.get(card.dataset.name);
      const [value, base] = [cellValue(column, design), referenceOf(column)];
      const rating = betterOrWorse(column, value, base);
      const against = `${rating ? `${rating} than` : "the same as"} the reference's ${withUnit(column, base)}`;
      const words =
        base == null ? aim(column) : [change(column, value, base), against].filter(Boolean).join(", ");
      fill(
        card.querySelector("dd"),
        withUnit(column, value),
        card.querySelector("small") && html("small", { class: rating }, words),
      );
    }
  });
}
