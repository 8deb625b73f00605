// An input's unit gives way to one that is typed, and then says what the server read: "= 147.1 kPa".

const BARE = /^[\d\s.,;+\-−–]*(e[+-]?\d+)?$/i;
const unitOf = (input) => input.parentElement?.querySelector(":scope > [data-unit]");

function show(unit, readAs = "") {
  const isBare = BARE.test(unit.previousElementSibling.value);
  unit.textContent = isBare ? unit.dataset.unit : readAs;
  unit.classList.toggle("read-as", !isBare && Boolean(readAs));
}

// While it captures, so that a form's own listeners find the last reading gone.
for (const name of ["input", "filled"]) {
  document.addEventListener(name, ({ target }) => unitOf(target) && show(unitOf(target)), true);
}

// Each answer is used once: the next swap may be of another piece, after more was typed.
function showReadings() {
  const answer = document.querySelector("[data-read-as]");
  if (!answer) return;
  const readAs = JSON.parse(answer.dataset.readAs);
  delete answer.dataset.readAs;
  for (const unit of document.querySelectorAll(".with-unit > [data-unit]")) show(unit, readAs[unit.previousElementSibling.name]);
}
document.addEventListener("htmx:finally:swap", showReadings);
document.addEventListener("calculated", showReadings, true);

// A phone's keypad is quickest for a number, but has no letters. Tapping the unit brings them.
document.addEventListener("mousedown", (event) => {
  if (!event.target.matches("[data-unit]:not(.read-as)")) return;
  event.preventDefault();
  const input = event.target.previousElementSibling;
  if (document.activeElement === input) input.inputMode = "text";
  input.blur();
  input.focus();
});
