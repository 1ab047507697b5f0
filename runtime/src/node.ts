/** `node node.js lsp`, or `dap`: a server on the standard streams. It is also its own worker. */

import { readFile } from "node:fs/promises";
import { dirname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { parentPort, Worker } from "node:worker_threads";
import { Disk, isWindows, toPosix, toWindows, withPaths } from "./disk.ts";
import { framed, Unframer } from "./framing.ts";
import type { Spawn, ToWorker } from "./messages.ts";
import { type Platform, work } from "./worker.ts";
import { Workers } from "./workers.ts";

/** As deep as the installed native engine's. Only what is used takes memory. */
const STACK_MIB = 240;

const script = fileURLToPath(import.meta.url);

const spawn: Spawn = (receive) => {
  const worker = new Worker(script, { resourceLimits: { stackSizeMb: STACK_MIB } });
  worker.on("message", receive);
  worker.on("error", (error) => receive({ kind: "failed", reason: error.message }));
  return {
    post: (message) => worker.postMessage(message),
    terminate: () => void worker.terminate(),
  };
};

function serve(server: string): void {
  const adapt = isWindows && server === "dap" ? withPaths : (body: Uint8Array) => body;
  const session = new Workers(spawn, `mez_server.${server}.process`).open({
    body: (body) => process.stdout.write(framed(adapt(body, toWindows))),
    ended(ending) {
      if (typeof ending === "string") console.error(`mez-${server} failed: ${ending}`);
      process.stdout.write("", () => process.exit(typeof ending === "number" ? ending : 1));
    },
  });
  const unframer = new Unframer((body) => session.send(adapt(body, toPosix)));
  process.stdin.on("data", (data) => unframer.take(data));
  process.stdin.on("end", () => session.close());
}

if (parentPort) {
  const [owner, folder] = [parentPort, dirname(script) + sep];
  const read = (name: string) => readFile(join(folder, name));
  const disk = new Disk();
  const mount: Platform["mount"] = (files) => Promise.resolve(disk.attach(files));
  const receive = work({ folder, read, spawn, mount, post: (it) => owner.postMessage(it) });
  owner.on("message", (message: ToWorker) => {
    if (message.kind === "body") disk.notice(message.body);
    receive(message);
  });
} else if (process.argv[2] === "lsp" || process.argv[2] === "dap") {
  serve(process.argv[2]);
} else {
  console.error("usage: node node.js lsp|dap");
  process.exitCode = 2;
}
