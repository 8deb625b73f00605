// The drafts that this browser holds. A draft's ground and backdrop lie apart from it, and are written only when they change.
//
// A draft is { id, stamp, at, owner, scope, path, revision, where, unread, farm }. `stamp` changes with every write.

export const BULKY = ["ground", "backdrop"];
// Word between tabs: { taken: id, saved: stamp? } when a draft was changed or removed, and { signedOut: owner }.
export const tabs = new BroadcastChannel("gotejo-drafts");
export const newId = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

let connection = null;

function connect() {
  connection ??= new Promise((resolve, reject) => {
    const request = indexedDB.open("gotejo-drafts", 1);
    request.onupgradeneeded = () => {
      request.result.createObjectStore("drafts", { keyPath: "id" });
      request.result.createObjectStore("bulky");
    };
    request.onsuccess = () => {
      request.result.onclose = () => (connection = null);
      resolve(request.result);
    };
    request.onerror = () => reject(request.error);
  });
  return connection;
}

// `work` gets both stores, and a function that awaits a request. All of it is done, or none.
async function transact(mode, work) {
  let transaction;
  try {
    transaction = (await connect()).transaction(["drafts", "bulky"], mode);
  } catch (error) {
    connection = null;
    throw error;
  }
  const ended = new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
  });
  const got = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
  const working = work(transaction.objectStore("drafts"), transaction.objectStore("bulky"), got).catch((error) => {
    transaction.abort();
    throw error;
  });
  return (await Promise.all([working, ended]))[0];
}

// The latest first, with no ground or backdrop.
export const listed = () => transact("readonly", async (drafts, _, got) => (await got(drafts.getAll())).sort((a, b) => b.at - a.at));

// With its whole farm.
export const read = (id) =>
  transact("readonly", async (drafts, bulky, got) => {
    const draft = await got(drafts.get(id));
    for (const name of draft ? BULKY : []) {
      const text = await got(bulky.get([id, name]));
      if (text) draft.farm[name] = JSON.parse(text);
    }
    return draft;
  });

// It replaces the draft that this tab `held`, unless another tab has since changed that. Gives what is now held.
export const write = (about, farm, held) =>
  transact("readwrite", async (drafts, bulky, got) => {
    const isOurs = held && (await got(drafts.get(held.id)))?.stamp === held.stamp;
    const draft = { ...about, id: isOurs ? held.id : newId(), stamp: newId(), at: Date.now(), farm: { ...farm } };
    for (const name of BULKY) {
      delete draft.farm[name];
      if (isOurs && farm[name] === held.farm[name]) continue;
      if (farm[name]) bulky.put(JSON.stringify(farm[name]), [draft.id, name]);
      else bulky.delete([draft.id, name]);
    }
    drafts.put(draft);
    return { ...draft, farm };
  });

// Only as it was seen: one that another tab has since changed stays.
export const remove = ({ id, stamp }) =>
  transact("readwrite", async (drafts, bulky, got) => {
    if ((await got(drafts.get(id)))?.stamp !== stamp) return;
    drafts.delete(id);
    for (const name of BULKY) bulky.delete([id, name]);
  });
