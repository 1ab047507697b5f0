import type { FromWorker, Spawn } from "./messages.ts";

/** `url` is that of the built browser.js. */
export function spawner(url: string | URL): Spawn {
  return (receive) => {
    const worker = new Worker(url, { type: "module" });
    worker.onmessage = (event: MessageEvent<FromWorker>) => receive(event.data);
    worker.onerror = (event) => {
      event.preventDefault();
      receive({ kind: "failed", reason: event.message || "its script could not be loaded" });
    };
    return { post: (message) => worker.postMessage(message), terminate: () => worker.terminate() };
  };
}
