// The inputs of a workbench: which are in view, their errors and hints, and setting them from a link.

const form = document.getElementById("inputs");
const state = () => JSON.parse(document.getElementById("state").dataset.state);
let carry = state().carry;

// Not form.elements, which would also find the picker's text box by its id.
const named = (name) => form.querySelector(`[name="${name}"]`);
const inView = (input) => !input.closest("[hidden]");
const isSet = (input) =>
  "unset" in input.dataset ? false : input.type === "checkbox" ? input.checked : input.tagName === "SELECT" ? input.selectedIndex > 0 : input.role !== "combobox" && input.value;

function setInput(name, value) {
  const input = named(name);
  if (input.type === "checkbox") input.checked = Boolean(value);
  else input.value = value;
  input.dispatchEvent(new Event("filled", { bubbles: true }));
}

// The input shows a rounded figure. The server takes the exact one from `opened` for as long as it is left alone.
function carryInto(name) {
  if (!(name in carry)) return;
  const opened = new URLSearchParams(form.elements.opened.value);
  opened.set(name, carry[name].exact);
  setInput("opened", opened.toString());
  setInput(name, carry[name].shown);
}

function reveal(input) {
  const fold = input.closest("details");
  if (fold) fold.open = true;
}

// `fill` gives an input that comes into view the value that keeps the design as it is.
function arrange(fill) {
  for (const box of form.querySelectorAll("[data-when]")) {
    const wanted = Object.entries(JSON.parse(box.dataset.when)).every(([name, values]) => {
      const other = named(name);
      const value = other.type === "checkbox" ? (other.checked ? "1" : "") : other.value.trim();
      return inView(other) && (values.includes(value) || (values.includes("*") && value !== ""));
    });
    const input = box.querySelector("[name]");
    // Of inputs that stand for one another, the newcomer takes over the present answer. Others keep their text.
    const alternative = box.parentElement.querySelector(":scope > .as-label") || "curve" in JSON.parse(box.dataset.when);
    const standIn = alternative && input.type !== "textarea";
    const empty = !input.value || input.tagName === "SELECT";
    if (fill && wanted && box.hidden && (empty || standIn)) carryInto(input.name);
    box.hidden = !wanted;
  }
  for (const fold of form.querySelectorAll("details")) {
    const set = [...fold.querySelectorAll("[name]")].filter((input) => inView(input) && isSet(input));
    fold.querySelector(".count").textContent = set.length || "";
  }
  drawSlopes();
}

// One that was typed with a unit is drawn as the server read it.
function drawSlopes() {
  for (const sketch of form.querySelectorAll("[data-slope]")) {
    const input = named(sketch.dataset.slope);
    const text = input.parentElement.querySelector(".read-as")?.textContent.slice(1) ?? input.value;
    const slope = parseFloat(text.replace(",", ".").replace(/[−–]/, "-")) || 0;
    const angle = Math.sign(slope) * Math.min(5 + 2 * Math.abs(slope), 18);
    sketch.querySelector("g").setAttribute("transform", `rotate(${-angle} 40 17)`);
    sketch.querySelector("span").textContent = sketch.dataset[slope > 0 ? "up" : slope < 0 ? "down" : "level"];
  }
}

function recalculate(fill = false) {
  arrange(fill);
  form.dispatchEvent(new Event("recalculate"));
}

form.addEventListener("input", (event) => {
  if (event.target.role !== "combobox" && event.target.type !== "file") recalculate(event.target.tagName === "SELECT");
});

form.addEventListener("set", ({ detail: { inputs = {}, fill = [], carried = false } }) => {
  const before = new FormData(form);
  for (const [name, value] of Object.entries(inputs)) setInput(name, value);
  for (const name of fill) if (!named(name).value) carryInto(name);
  // A figure must not be put into a closed fold unseen.
  for (const [name, value] of new FormData(form)) {
    const input = named(name);
    if (value !== before.get(name) && isSet(input)) reveal(input);
  }
  recalculate(carried);
});

document.addEventListener("click", (event) => {
  const link = event.target.closest("[data-inputs], [data-focus]");
  if (!link || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  if (link.dataset.inputs) form.dispatchEvent(new CustomEvent("set", { detail: { inputs: JSON.parse(link.dataset.inputs) } }));
  if (!link.dataset.focus) return;
  const input = document.getElementById(link.dataset.focus);
  reveal(input);
  input.focus();
  if (link.dataset.inputs) input.select(); // what it was given is only a start
});

function showState() {
  const { errors, hints, sources, carry: carried } = state();
  if (Object.keys(errors).length === 0) carry = carried;
  for (const error of form.querySelectorAll(".error[id]")) {
    const name = error.id.replace(/:error$/, "");
    const input = document.getElementById(name);
    if (errors[name] && !error.textContent) reveal(input);
    error.textContent = errors[name] ?? "";
    input.ariaInvalid = errors[name] ? "true" : null;
    if (input.type === "text" && input.role !== "combobox") input.placeholder = hints[name] ?? "";
    if (name in sources) document.getElementById(`${name}:help`).textContent = sources[name];
  }
  drawSlopes();
}
document.addEventListener("htmx:finally:swap", showState);
form.addEventListener("calculated", showState);

arrange(false);
