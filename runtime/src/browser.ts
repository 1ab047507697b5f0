/** The script of a worker in a browser. */

import { spawner } from "./browser-spawn.ts";
import type { FromWorker, ToWorker } from "./messages.ts";
import { work } from "./worker.ts";

/** Set by the build: the size of each file that is fetched. */
declare const SIZES: Record<string, number>;

const folder = new URL(".", location.href).href;
const post = (message: FromWorker) => postMessage(message);
const plainFetch = fetch.bind(globalThis);
const totalBytes = Object.values(SIZES).reduce((sum, size) => sum + size);
let arrivedBytes = 0;

// Pyodide tells of no progress, waits for ever after a failure, and needs the right media type.
globalThis.fetch = async (url) => {
  const name = new Request(url).url.slice(folder.length);
  // The owner ends this worker, so there is nothing to go on with.
  const fail = () =>
    new Promise<never>(() => post({ kind: "failed", reason: `${name} could not be downloaded` }));
  const response = await plainFetch(url).catch(() => Response.error());
  if (!response.ok) return fail();
  count(response.clone(), SIZES[name]).catch(fail);
  const type = "application/wasm";
  const isMistyped = name.endsWith(".wasm") && response.headers.get("Content-Type") !== type;
  return isMistyped ? new Response(response.body, { headers: { "Content-Type": type } }) : response;
};

/** A school's filter may send a page of its own in the place of a file. */
async function count(response: Response, size = 0): Promise<void> {
  const reader = response.body?.getReader();
  for (let piece; (piece = (await reader?.read())?.value); size -= piece.length) {
    arrivedBytes += piece.length;
    post({ kind: "progress", share: arrivedBytes / totalBytes });
  }
  if (size) throw new RangeError();
}

const receive = work({
  folder,
  read: async (name) => new Uint8Array(await (await fetch(folder + name)).arrayBuffer()),
  spawn: spawner(location.href),
  post,
});
onmessage = (event: MessageEvent<ToWorker>) => receive(event.data);
