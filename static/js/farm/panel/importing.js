// Reads a file of the site, chosen or dropped: its questions, its notes, and then what is taken from it.

import { openJson } from "../keeping/files.js";
import { polygonsOf } from "../map/geometry.js";
import { edit, farm, select, tell, useTool } from "../store.js";
import { excess, showFound, takeFound } from "./found.js";
import { byId, isReadOnly, make, onDo, say } from "./page.js";
import { describeGround } from "./site.js";
import { isEmpty, isExample, startAnew } from "./starting.js";
import { open } from "./steps.js";

const MOST_BYTES = 20 * 2 ** 20;
const USUALLY = { fields: /\.(km[lz]|(geo)?json|zip|shp|gpkg|gpx)$/i, ground: /\.(tiff?|asc|grd|xyz)$/i };
const [dialog, chooser, anew, crs] = [byId("farm-import"), byId("import-file"), byId("import-new"), byId("import-crs")];
const kinds = () => [...dialog.querySelectorAll("[name=import-as]")];
const kind = () => kinds().find((each) => each.checked)?.value;
let [file, answers, answer, asking, wanted] = [null, {}, null, null, ""];

// Where the open farm is, by which the server offers projections and cuts the ground.
function whereabouts() {
  if (anew.checked || isEmpty()) return {};
  const { coordinates = "wgs84", fields, blocks, mains, source } = farm();
  const paths = [...fields.flatMap((each) => polygonsOf(each.outline).flat()), ...blocks.map((each) => each.manifold), ...mains.map((each) => each.path)];
  const places = [...paths.flat(), ...(source ? [source.position] : [])];
  if (!places.length) return { into: coordinates };
  const [west, south, east, north] = [Math.min, Math.max].flatMap((pick) => [0, 1].map((axis) => places.reduce((best, each) => pick(best, each[axis]), places[0][axis])));
  const near = coordinates === "wgs84" && { near: [(west + east) / 2, (south + north) / 2].join() };
  return { into: coordinates, ...near, ...(fields.length && kind() === "ground" && { bounds: [west, south, east, north].join() }) };
}

function tellOf(lines, style = "", buttons = []) {
  byId("import-said").className = style && `banner ${style}`;
  byId("import-said").replaceChildren(...lines.map((each) => make("p", {}, each)));
  byId("import-choices").replaceChildren(...buttons);
  for (const id of ["import-notes", "import-found"]) byId(id).hidden = true;
  [answer, byId("import-take").disabled, byId("import-error").textContent] = [null, true, ""];
  byId("import-afresh").hidden = !Object.keys(answers).length;
}

function showRefusal(errors) {
  const [{ field, choices = [] }] = errors;
  const buttons = choices.map(({ value, label }) => make("button", { type: "button", onclick: () => read({ ...answers, [field]: value }) }, label));
  tellOf(errors.slice(0, 5).map((each) => each.message), choices.length ? "warn" : "bad", buttons);
  crs.open ||= field === "crs";
  (buttons[0] ?? (field === "crs" ? crs.querySelector("input") : null))?.focus();
}

function showAnswer(found) {
  const range = found.ground && describeGround({ ...found.ground, resolution_m: found.resolution_m });
  const hasHoles = !answers.nested && found.notes.some((each) => each.code === "holes");
  const apart = make("button", { type: "button", onclick: () => read({ ...answers, nested: "fields" }) }, say("apart"));
  tellOf(range ? [range] : [], "", hasHoles ? [apart] : []);
  answer = found;
  Object.assign(byId("import-notes"), { hidden: !found.notes.length }).replaceChildren(...found.notes.map((each) => make("li", {}, each.message)));
  [byId("import-take").disabled, byId("import-found").hidden] = [false, Boolean(found.ground)];
  if (!found.ground) showFound(found);
  if (!dialog.contains(document.activeElement)) (byId("import-take").disabled ? dialog.querySelector("#import-list input") : byId("import-take"))?.focus();
}

async function read(given = {}) {
  asking?.abort();
  const { signal } = (asking = new AbortController());
  answers = given;
  crs.querySelector("input").value = answers.crs ?? "";
  if (file.size > MOST_BYTES) return tellOf([say("tooLarge")], "bad");
  if (/\.(png|jpe?g|webp)$/i.test(file.name)) return tellOf([say("isImage")], "warn");
  if (!kind()) return tellOf([say("sayWhat")], "warn");
  tellOf([say("reading")]);
  const body = new FormData();
  for (const each of Object.entries({ ...whereabouts(), ...answers, file })) body.set(...each);
  const reply = await fetch(`/farm/${kind()}/import`, { method: "POST", body, headers: drawnIn, signal }).then((each) => each.json()).catch(() => null);
  if (signal.aborted) return;
  if (!reply) tellOf([say("failed")], "bad");
  else if (reply.errors) showRefusal(reply.errors);
  else showAnswer(reply);
}

async function isFarm(chosen) {
  const found = /\.json$/i.test(chosen.name) && chosen.size <= MOST_BYTES && (await chosen.text().then(JSON.parse).catch(() => null));
  return Array.isArray(found?.fields) && !found.type && !found.features;
}

// `wish` is "ground" or "new", where the button that asked for the file says so.
async function begin(chosen, wish) {
  if (await isFarm(chosen)) return openJson(chosen);
  file = chosen;
  const usual = wish === "ground" ? wish : Object.keys(USUALLY).find((each) => USUALLY[each].test(file.name));
  for (const each of kinds()) each.checked = each.value === usual;
  [byId("import-name").textContent, anew.checked, crs.open] = [file.name, wish === "new" || isExample(), false];
  anew.parentElement.hidden = isEmpty();
  if (!dialog.open) dialog.showModal();
  read();
}

onDo("import", (wish) => {
  wanted = wish;
  chooser.click();
});
onDo("read-afresh", () => read());
onDo("take", () => {
  if ((byId("import-error").textContent = answer.ground ? "" : excess(anew.checked ? null : farm()))) return;
  select(null);
  edit((draft) => {
    if (anew.checked) startAnew(draft, answer.coordinates);
    draft.coordinates = answer.coordinates;
    if (answer.ground) draft.ground = answer.ground;
    else takeFound(draft);
  });
  dialog.close();
  byId("farm-new").open = false;
  open("site");
  const isToDesign = farm().fields.length && !farm().blocks.length;
  (isToDesign ? byId("design-start") : byId("step-site").querySelector("button")).focus();
  useTool("select");
  tell("goto", {});
});

function listen() {
  chooser.addEventListener("change", () => {
    const [chosen] = chooser.files;
    chooser.value = ""; // so that the same file can be chosen again once it is mended
    if (chosen) begin(chosen, wanted);
  });
  for (const each of [...kinds(), anew]) each.addEventListener("change", () => read());
  crs.addEventListener("submit", (event) => {
    event.preventDefault();
    read({ ...answers, crs: event.target.elements.crs.value });
  });
  dialog.addEventListener("close", () => asking?.abort());
  for (const name of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(name, (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      byId("import-drop").hidden = name === "drop" || (name === "dragleave" && !event.relatedTarget);
      if (name === "drop" && event.dataTransfer.files.length) begin(event.dataTransfer.files[0]);
    });
  }
}

if (!isReadOnly) listen();
