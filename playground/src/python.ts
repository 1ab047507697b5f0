/** Workers that run our Python, and speak JSON. */

import { spawner } from "../../runtime/src/browser-spawn.ts";
import { type Listener, Workers } from "../../runtime/src/workers.ts";

const spawn = spawner(new URL("browser.js", import.meta.url));

export interface Python {
  send(json: string): void;
  kill(): void;
}

export const workers = {
  editing: new Workers(spawn, "mez_server.playground.editing"),
  machine: new Workers(spawn, "mez_server.playground.machine"),
};

export function startPython(
  from: Workers,
  listener: Omit<Listener, "body"> & { json(json: string): void },
): Python {
  const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];
  const session = from.open({
    ...listener,
    body: (body) => listener.json(decoder.decode(body)),
  });
  return { send: (json) => session.send(encoder.encode(json)), kill: () => session.kill() };
}
