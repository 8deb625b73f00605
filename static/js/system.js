// The path that a system's grade line follows.

const byId = (id) => document.getElementById(id);
let chosenEnd = null;

document.addEventListener("change", ({ target }) => {
  if (target.id === "shown-path") fetchChart("grade", target.dataset.part + encodeURIComponent((chosenEnd = target.value)));
});
byId("inputs").addEventListener("calculated", () => {
  const choice = byId("shown-path");
  if (!choice || document.querySelector("#status .stale")) return;
  const isThere = [...choice.options].some((each) => each.value === chosenEnd);
  choice.value = isThere ? chosenEnd : choice.querySelector("[selected]").value;
  if (isThere) fetchChart("grade", choice.dataset.part + encodeURIComponent(chosenEnd));
});
