// What a new design of the farm must keep. Each function that changes something alters a draft.

export const keepsValve = (block) => ["valve", "both", "all"].includes(block.locked);
export const keepsManifold = (block) => ["manifold", "both", "all"].includes(block.locked);
export const lockedIn = (farm) => [...farm.blocks, ...farm.mains].filter((each) => each.locked);

// Its sizes, shift and setting are then no longer locked.
export function lockBlock(block, { valve = keepsValve(block), manifold = keepsManifold(block) }) {
  if (valve || manifold) block.locked = !manifold ? "valve" : valve ? "both" : "manifold";
  else delete block.locked;
}

// Null for a selection that cannot be locked.
export function isLocked(farm, selected) {
  const laid = { block: farm.blocks, main: farm.mains }[selected?.kind]?.find((each) => each.id === selected.id);
  if (!laid) return null;
  return selected.kind === "main" ? Boolean(laid.locked) : selected.part === "valve" ? keepsValve(laid) : keepsManifold(laid);
}

export function toggleLock(farm, selected) {
  const [wanted, { kind, id, part }] = [!isLocked(farm, selected), selected];
  const laid = farm[`${kind}s`].find((each) => each.id === id);
  if (kind === "block") lockBlock(laid, { [part === "valve" ? "valve" : "manifold"]: wanted });
  else if (wanted) laid.locked = "path";
  else delete laid.locked;
}
