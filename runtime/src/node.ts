/** `node node.js lsp`, or `dap`: a server on the standard streams. It is also its own worker. */

import { readdirSync, statSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { dirname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { parentPort, Worker } from "node:worker_threads";
import { framed, Unframer } from "./framing.ts";
import type { Spawn } from "./messages.ts";
import { type Platform, work } from "./worker.ts";
import { Workers } from "./workers.ts";

/** As deep as the installed native engine's. Only what is used takes memory. */
const STACK_MIB = 240;
/** Folders that Pyodide needs for itself. */
const OWN_FOLDERS = ["dev", "lib", "proc"];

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

/** The computer's files, under their own paths. */
const mount: Platform["mount"] = (files) => {
  const { NODEFS } = (files as unknown as { filesystems: { NODEFS: Emscripten.FileSystemType } })
    .filesystems;
  for (const name of readdirSync("/").filter((each) => !OWN_FOLDERS.includes(each))) {
    try {
      if (!statSync(`/${name}`).isDirectory()) continue;
      files.mkdirTree(`/${name}`);
      files.mount(NODEFS, { root: `/${name}/` }, `/${name}`);
    } catch {
      // A folder that this user may not see.
    }
  }
  return Promise.resolve();
};

function serve(server: string): void {
  const session = new Workers(spawn, `mez_server.${server}.process`).open({
    body: (body) => process.stdout.write(framed(body)),
    ended(ending) {
      if (typeof ending === "string") console.error(`mez-${server} failed: ${ending}`);
      process.stdout.write("", () => process.exit(typeof ending === "number" ? ending : 1));
    },
  });
  const unframer = new Unframer((body) => session.send(body));
  process.stdin.on("data", (data) => unframer.take(data));
  process.stdin.on("end", () => session.close());
}

if (parentPort) {
  const [owner, folder] = [parentPort, dirname(script) + sep];
  const read = (name: string) => readFile(join(folder, name));
  owner.on("message", work({ folder, read, spawn, mount, post: (it) => owner.postMessage(it) }));
} else if (process.argv[2] === "lsp" || process.argv[2] === "dap") {
  serve(process.argv[2]);
} else {
  console.error("usage: node node.js lsp|dap");
  process.exitCode = 2;
}
