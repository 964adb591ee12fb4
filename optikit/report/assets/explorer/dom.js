// Building the page. Strings only ever become text nodes or attribute values, never markup.

function built(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) node.setAttribute(name, value === true ? "" : value);
  }
  node.append(...children.flat(Infinity).filter((child) => child !== false && child != null));
  return node;
}

const html = (tag, attributes = {}, ...children) => built(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  built(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** The keyboard's focus passes to the control that takes the old one's place. */
function fill(node, ...children) {
  const controls = () => [...node.querySelectorAll("button, input, select, summary")];
  const place = node.contains(document.activeElement) ? controls().indexOf(document.activeElement) : -1;
  node.replaceChildren();
  built(node, {}, children);
  if (place >= 0) controls()[place]?.focus({ preventScroll: true });
  return node;
}

/** Lets a long name wrap after its underscores. */
const breakable = (name) => name.split(/(?<=_)/).map((part) => [part, html("wbr")]);
const button = (label, onclick, attributes = {}) =>
  html("button", { type: "button", onclick, ...attributes }, label);
const scrolling = (...children) => html("div", { class: "scroll", tabindex: 0 }, children);

function pointIn(node, event) {
  const box = node.getBoundingClientRect();
  return [event.clientX - box.left, event.clientY - box.top];
}

/** Calls `move(from, to)` while a pointer is dragged, or `click(at)` if it hardly moved. */
function onDrag(node, { move, click }) {
  node.addEventListener("pointerdown", (down) => {
    if (down.button) return;
    const from = pointIn(node, down);
    const listening = new AbortController();
    let dragged = false;
    const on = (type, handler) => addEventListener(type, handler, { signal: listening.signal });
    on("pointermove", (event) => {
      const to = pointIn(node, event);
      const first = !dragged;
      dragged ||= Math.hypot(to[0] - from[0], to[1] - from[1]) > 4;
      if (dragged) move(from, to, { first, touch: event.pointerType === "touch" });
    });
    on("pointerup", () => (listening.abort(), dragged || click(from)));
    on("pointercancel", () => listening.abort());
  });
}
