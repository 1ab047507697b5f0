/** The inside of a worker: loads Python, and has one module serve its owner. */

import { unzipSync } from "fflate";
import { loadPyodide } from "pyodide";
import createPyodideModule from "pyodide/pyodide.asm.mjs";
import { makeBridge } from "./bridge.ts";
import type { FromWorker, Spawn, ToWorker } from "./messages.ts";

/** Set by the build: Pyodide's list of packages, with none in it. */
declare const LOCK_FILE: string;

/** No owner takes more than this for long, and its queue must not grow without end. */
const BYTES_PER_SECOND = 1 << 19;
const BURST_SECONDS = 8;

type Config = NonNullable<Parameters<typeof loadPyodide>[0]>;

/** What differs between a browser and Node. */
export interface Platform {
  /** Where the runtime's files are, as a URL or a path that ends in a separator. */
  folder: string;
  read(name: string): Promise<Uint8Array>;
  spawn: Spawn;
  post(message: FromWorker): void;
  /** Is called before Python starts. */
  mount?: Config["fsInit"];
}

type Serve = (port: Port) => void;

/** Returns what takes the owner's messages. */
export function work(platform: Platform): (message: ToWorker) => void {
  const waiting: ToWorker[] = [];
  let serve: Serve | undefined;
  let port: Port | undefined;

  function fail(error: unknown): void {
    console.error(error);
    const lines = String(error instanceof Error ? error.message : error).trim();
    platform.post({ kind: "failed", reason: lines.slice(lines.lastIndexOf("\n") + 1) });
  }

  function receive(message: ToWorker): void {
    if (message.kind === "load") {
      load(platform, message.module).then((loaded) => {
        serve = loaded;
        waiting.splice(0).forEach(receive);
      }, fail);
    } else if (!serve) {
      waiting.push(message);
    } else {
      try {
        if (message.kind === "open") serve((port = new Port(platform, fail)));
        else port?.deliver(message.kind === "body" ? message.body : undefined);
      } catch (error) {
        fail(error);
      }
    }
  }
  return receive;
}

async function load(platform: Platform, module: string): Promise<Serve> {
  // Pyodide would use it where there is one, at a cost to each turn of its event loop.
  Reflect.deleteProperty(WebAssembly, "Suspending");
  const [archive, bridge] = [platform.read("mez.zip"), makeBridge(platform.spawn)];
  const loading = loadPyodide({
    indexURL: platform.folder,
    stdLibURL: `${platform.folder}libraries.zip`,
    lockFileContents: LOCK_FILE,
    createPyodideModule,
    // Standard output may be carrying a protocol.
    stdout: console.error,
    async fsInit(files, info) {
      for (const [name, data] of Object.entries(unzipSync(await archive))) {
        const path = `${info.sitePackages}/${name}`;
        files.mkdirTree(path.slice(0, path.lastIndexOf("/")));
        files.writeFile(path, data);
      }
      await platform.mount?.(files, info);
    },
  });
  const [python] = await Promise.all([loading, archive, bridge]);
  python.registerJsModule("mez_bridge", await bridge);
  const host = python.pyimport("mez.host.javascript") as { server(module: string): Serve };
  return host.server(module);
}

/** One session, as Python sees it. */
class Port {
  private receive?: ((body?: Uint8Array) => void) & { destroy(): void };
  private readonly early: (Uint8Array | undefined)[] = [];
  private isClosed = false;
  private busyUntil = 0;

  constructor(
    private readonly platform: Platform,
    readonly fail: (reason: string) => void,
  ) {}

  deliver(body?: Uint8Array): void {
    if (this.isClosed) return;
    if (this.receive) this.receive(body);
    else this.early.push(body);
  }

  listen(receive: Port["receive"]): void {
    this.receive = receive;
    for (const body of this.early.splice(0)) this.deliver(body);
  }

  write(body: Uint8Array): void {
    if (!this.isClosed) this.platform.post({ kind: "body", body });
  }

  /** As a full pipe would hold back a process. Nothing can sleep here. */
  writeSteadily(body: Uint8Array): void {
    while (performance.now() < this.busyUntil - 1000 * BURST_SECONDS);
    this.busyUntil = Math.max(this.busyUntil, performance.now());
    this.busyUntil += (1000 * body.length) / BYTES_PER_SECOND;
    this.write(body);
  }

  close(status: number): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.platform.post({ kind: "closed", status });
    queueMicrotask(() => this.receive?.destroy());
  }
}
