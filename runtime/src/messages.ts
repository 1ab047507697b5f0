/** What passes between a worker and its owner. A worker serves one session after another. */

export type ToWorker =
  /** First of all: the Python module whose `serve` is called for each session. */
  | { kind: "load"; module: string }
  | { kind: "open" }
  | { kind: "body"; body: Uint8Array }
  | { kind: "close" };

export type FromWorker =
  /** The share of the runtime's files that has arrived. */
  | { kind: "progress"; share: number }
  | { kind: "body"; body: Uint8Array }
  | { kind: "closed"; status: number }
  | { kind: "failed"; reason: string };

/** A new worker, as its owner sees it. */
export type Spawn = (receive: (message: FromWorker) => void) => {
  post(message: ToWorker): void;
  terminate(): void;
};
