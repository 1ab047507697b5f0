/** The owner's side of workers. Python is slow to start, so a worker that ends well is kept. */

import type { FromWorker, Spawn } from "./messages.ts";

/** How long a worker has to close a session before it is ended. */
const GRACE_MILLISECONDS = 250;

export interface Listener {
  body(body: Uint8Array): void;
  /** The last call, unless the session is killed: with a status, or else with what went wrong. */
  ended(ending: number | string): void;
  progress?(share: number): void;
  ready?(): void;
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
  private spare?: Worker;

  constructor(
    private readonly spawn: Spawn,
    private readonly module: string,
  ) {}

  /** So that the next session starts at once. */
  prepare(): void {
    if (!this.spare) this.keep(this.start());
  }

  open(listener: Listener): Session {
    const worker = this.spare ?? this.start();
    this.spare = undefined;
    let heard: Listener | undefined = listener;
    let isOpen = true;
    let ending: ReturnType<typeof setTimeout> | undefined;

    worker.receive = (message) => {
      if (message.kind === "body") return heard?.body(message.body);
      if (message.kind === "progress") return heard?.progress?.(message.share);
      if (message.kind === "ready") return heard?.ready?.();
      isOpen = false;
      clearTimeout(ending);
      if (message.kind === "closed" && !this.spare) this.keep(worker);
      else this.end(worker);
      heard?.ended(message.kind === "closed" ? message.status : message.reason);
    };
    const close = () => {
      if (isOpen) worker.post({ kind: "close" });
    };
    worker.post({ kind: "open" });
    return {
      send(body) {
        if (isOpen) worker.post({ kind: "body", body });
      },
      close,
      kill: () => {
        if (!isOpen || !heard) return;
        heard = undefined;
        close();
        ending = setTimeout(() => {
          this.end(worker);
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
