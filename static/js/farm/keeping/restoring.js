// Which draft the page opens on, and the offer of the others.

import { discard, settled, start, tabsDraft } from "./draft.js";
import { action, element, here, notice, passing, say } from "./head.js";
import { listed, remove, tabs } from "./shelf.js";

const OWN_PATH = "/farm";
const when = (draft) => new Intl.DateTimeFormat(document.documentElement.lang, { dateStyle: "short", timeStyle: "short" }).format(draft.at);

export function discarding() {
  discard();
  passing("draft", "", say("discarded"));
}

// At the address that it was made at or, if that is gone, as a new farm.
async function open(draft) {
  const isGone = (await fetch(`${draft.path}/keep`, { method: "HEAD" }).catch(() => null))?.status === 404;
  const [scope, path] = isGone ? [OWN_PATH, OWN_PATH] : [draft.scope, draft.path];
  await settled();
  tabsDraft(scope, draft.id);
  if (path === location.pathname && !new URLSearchParams(location.search).has("example")) location.reload();
  else location.assign(path);
}

function offer(others) {
  const lines = others.map((draft) => {
    const text = draft.path === here().path ? "other" : draft.scope === here().scope ? "onRevision" : "elsewhere";
    const drop = async () => {
      if (!confirm(say("forGood"))) return;
      await remove(draft);
      tabs.postMessage({ taken: draft.id, stamp: draft.stamp });
      offer(others.filter((each) => each !== draft));
    };
    const said = say(text, { time: when(draft), number: draft.revision, name: draft.where });
    return [said, action(say("open"), () => open(draft)), action(say("discard"), drop)];
  });
  const list = element("div", { className: "drafts" }, ...lines.map((line) => element("p", {}, ...line)));
  const folded = element("details", {}, element("summary", {}, say("more", { count: lines.length })), list);
  notice("others", "warn", ...(lines.length > 1 ? [folded] : lines.flat()));
}

// A visitor's draft is open to whoever signs in, and then becomes theirs. One of another revision is only offered.
export async function restored(served) {
  const { owner, scope, path } = here();
  const all = await listed().catch(() => []);
  const ours = all.filter((each) => (each.owner === owner || !each.owner) && (each.scope === scope || path === OWN_PATH));
  const own = ours.find((each) => each.id === tabsDraft(scope) && (each.path === path || path === OWN_PATH));
  const isAskedFor = document.getElementById("farm").dataset.example; // a worked farm, which no draft may hide
  const chosen = isAskedFor ? undefined : (own ?? ours.find((each) => each.path === path));
  const draft = await start(served, chosen?.id);
  if (draft) passing("draft", "", say("restored", { time: when(draft) }), action(say("discard"), discarding));
  offer(ours.filter((each) => each !== chosen));
  if (!owner && all.some((each) => each.owner)) passing("locked", "", say("locked"));
  return draft?.farm ?? served;
}
