// The flow and the spacing of the product in an emitter's picker. Choosing either changes which entry the picker holds.

const apart = (one, other) => (one && other ? Math.abs(Math.log(one / other)) : 0);

function offer(select, options, chosen) {
  const drawn = [...select.options].map((each) => [each.text, each.value]);
  if (JSON.stringify(drawn) !== JSON.stringify(options)) select.replaceChildren(...options.map((each) => new Option(...each)));
  select.value = chosen;
}

function setUp(box) {
  const held = document.querySelector(`[name="${box.dataset.variantsOf}"]`);
  const picker = held.closest(".picker");
  const tell = (what, detail) => picker.dispatchEvent(new CustomEvent(what, { detail }));
  // The form's own input for a spacing, if it has one. It stands in the menu's place while it is in use.
  const typed = document.getElementById(JSON.parse(picker.dataset.blankFills).find((each) => each.endsWith(".spacing_m")));
  const [flows, spacings] = box.querySelectorAll("select");
  const back = box.querySelector("button");
  let { product, variants } = JSON.parse(box.dataset.choices);
  let loadedFor = held.value;
  let typing = false;
  const current = () => variants.find((each) => each.id === held.value);
  const show = (input, shown) => (input.closest(".field").hidden = !shown);

  function nearest(flow, now) {
    const sold = variants.filter((each) => each.flow === flow);
    if (sold.includes(now)) return now;
    return sold.reduce((best, each) => (apart(each.spacing, now.spacing) < apart(best.spacing, now.spacing) ? each : best));
  }

  function draw() {
    const now = current();
    const sold = variants.filter((each) => each.flow === now?.flow);
    const isTyped = Boolean(typed) && (typing || typed.value.trim() !== "" || !now?.spacing);
    box.hidden = !typed && variants.length < 2; // with nothing to choose, the picker's own box names the flow
    if (now) {
      tell("product", box.hidden ? `${product} · ${now.flowText}` : product);
      const ofFlows = [...new Set(variants.map((each) => each.flow))].map((flow) => nearest(flow, now));
      // A tape's flow per length is that at the spacing which it is sold in.
      const text = (each) => (each.tapeText && !isTyped ? `${each.tapeText} · ${each.flowText}` : each.flowText);
      offer(flows, ofFlows.map((each) => [text(each), each.id]), now.id);
      const other = typed ? [[box.dataset.other, ""]] : [];
      offer(spacings, [...sold.map((each) => [each.spacingText, each.id]), ...other], now.id);
    }
    box.classList.toggle("tape", Boolean(now?.tapeText) && !isTyped);
    show(flows, now);
    show(spacings, now && (now.spacing && typed ? !isTyped : sold.length > 1));
    if (typed) show(typed, isTyped);
    back.hidden = !(isTyped && now?.spacing);
    box.hidden ||= !now && !typed;
  }

  async function follow() {
    const id = held.value;
    if (!id || current() || id === loadedFor) return draw();
    loadedFor = id;
    typing = false;
    box.ariaBusy = "true";
    for (const select of [flows, spacings]) select.replaceChildren(); // they are of another product
    let found = { variants: [] };
    try {
      found = await (await ask(`/catalog/variants?${new URLSearchParams({ held: id })}`, { headers: drawnIn })).json();
    } catch {
      if (loadedFor === id) loadedFor = null; // the next change asks again
    }
    if (loadedFor !== id && loadedFor !== null) return;
    ({ product, variants } = found);
    box.ariaBusy = null;
    draw();
  }

  flows.addEventListener("input", (event) => {
    event.stopPropagation();
    tell("variant", { id: flows.value, isOtherFlow: true });
  });
  spacings.addEventListener("input", (event) => {
    event.stopPropagation();
    if (spacings.value) return tell("variant", { id: spacings.value });
    typing = true;
    draw();
    typed.focus();
  });
  back.addEventListener("click", () => {
    typing = false;
    held.form.dispatchEvent(new CustomEvent("set", { detail: { inputs: { [typed.name]: "" } } }));
    spacings.focus();
  });
  if (typed) {
    back.before(typed.closest(".field"));
    typed.addEventListener("input", () => (typing = true)); // so that it stays while it is cleared to type another
  }
  held.form.addEventListener("recalculate", follow);
  picker.addEventListener("chosen", () => (typing = false));
  // From a page that fills the picker itself, and has the choices already.
  picker.addEventListener("choices", ({ detail }) => {
    [{ product, variants }, loadedFor, typing] = [detail, held.value, false];
    draw();
  });
  draw();
}

document.querySelectorAll("[data-variants-of]").forEach(setUp);
