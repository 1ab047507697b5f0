/** The owner's side of workers. Python is slow to start, so a worker that ends well is kept. */

import type { FromWorker, Spawn, ToWorker } from "./messages.ts";

/** How long a worker has to close a session before it is ended. */
const GRACE_MILLISECONDS = 250;

export interface Listener {
  body(body: Uint8Array): void;
  /** The last call, unless the session is killed: with a status, or else with what went wrong. */
  ended(ending: number | string): void;
  progress?(share: number): void;
}

export interface Session {
  send(body: Uint8Array): void;
  /** Ends its input. */
  close(): void;
  kill(): void;
}

interface Worker extends ReturnType<Spawn> {
  receive: (message: FromWorker) => void;
}

/** Workers that serve one Python module. */
export class Workers {
  /** Settles when the worker that was killed last has come back, or has been replaced. */
  settled = Promise.resolve();
  private spare?: Worker;
  private busy = 0;

  constructor(
    private readonly spawn: Spawn,
    private readonly module: string,
  ) {}

  /** So that the next session starts at once. */
  prepare(): void {
    if (!this.spare && !this.busy) this.keep(this.start());
  }

  open(listener: Listener): Session {
    const worker = this.spare ?? this.start();
    this.spare = undefined;
    this.busy++;
    let heard: Listener | undefined = listener;
    let isOpen = true;
    let settle = () => {};

    const finish = (isSound: boolean) => {
      if (!isOpen) return;
      isOpen = false;
      this.busy--;
      if (isSound && !this.spare) this.keep(worker);
      else this.end(worker);
      settle();
    };
    worker.receive = (message) => {
      if (message.kind === "body") return heard?.body(message.body);
      if (message.kind === "progress") return heard?.progress?.(message.share);
      finish(message.kind === "closed");
      heard?.ended(message.kind === "closed" ? message.status : message.reason);
    };
    const post = (message: ToWorker) => {
      if (isOpen) worker.post(message);
    };
    post({ kind: "open" });
    return {
      send: (body) => post({ kind: "body", body }),
      close: () => post({ kind: "close" }),
      kill: () => {
        if (!isOpen || !heard) return;
        heard = undefined;
        post({ kind: "close" });
        this.settled = new Promise((resolve) => (settle = resolve));
        setTimeout(() => {
          finish(false);
          this.prepare();
        }, GRACE_MILLISECONDS);
      },
    };
  }

  private start(): Worker {
    const worker: Worker = { ...this.spawn((message) => worker.receive(message)), receive() {} };
    worker.post({ kind: "load", module: this.module });
    return worker;
  }

  private keep(worker: Worker): void {
    this.spare = worker;
    worker.receive = (message) => {
      if (message.kind !== "failed") return;
      this.spare = undefined;
      this.end(worker);
    };
  }

  private end(worker: Worker): void {
    worker.receive = () => {};
    worker.terminate();
  }
}
