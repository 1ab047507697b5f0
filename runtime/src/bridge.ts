/** What Python imports as `mez_bridge`: the JavaScript half of mez/host/javascript.py. */

import loadWabt from "wabt";
import type { Spawn } from "./messages.ts";
import { Compiler } from "./wasm.ts";
import { type Listener, type Session, Workers } from "./workers.ts";

export async function makeBridge(spawn: Spawn) {
  const compiler = new Compiler(await loadWabt());
  const workers = new Map<string, Workers>();
  const serving = (module: string) => {
    const found = workers.get(module) ?? new Workers(spawn, module);
    workers.set(module, found);
    return found;
  };
  return {
    instantiate: (text: string) => compiler.instantiate(text),
    prepareChild: (module: string) => serving(module).prepare(),
    startChild: (module: string) => new Child(serving(module)),
  };
}

class Child {
  causeOfDeath = "";
  private readonly session: Promise<Session>;
  private readonly bodies: Uint8Array[] = [];
  private wake = () => {};

  constructor(workers: Workers) {
    const listener: Listener = {
      body: (body) => {
        this.bodies.push(body);
        this.wake();
      },
      ended: (ending) =>
        this.die(typeof ending === "number" ? `ended with status ${ending}` : `failed: ${ending}`),
    };
    this.session = workers.settled.then(() => workers.open(listener));
  }

  send(body: Uint8Array): void {
    void this.session.then((session) => session.send(body));
  }

  async receive(): Promise<Uint8Array | undefined> {
    if (!this.bodies.length && !this.causeOfDeath) {
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
    return this.bodies.shift();
  }

  kill(): void {
    void this.session.then((session) => session.kill());
    this.die("was killed");
  }

  private die(cause: string): void {
    this.causeOfDeath ||= cause;
    this.wake();
  }
}
