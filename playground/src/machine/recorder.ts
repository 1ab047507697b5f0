/** The worker that records a run for the machine view: mez_server/playground/machine.py. */

import { type Python, startPython, workers } from "../python.ts";
import type { Link } from "../views/listing.ts";

export type Loaded =
  { obstacle: string } | { listing: string; language: string; instructions: Link[] };

export interface Recording {
  steps: number;
  hasEnded: boolean;
  /** What the program waits for, such as "a number". */
  wanted: string;
  complaint: string;
  error: { message: string; help: string } | null;
}

export interface Row {
  name: string;
  boxes: { name: string; value: string; changed: boolean }[];
  length: number | null;
}

export interface Group {
  title: string;
  rows: Row[];
}

export interface Picture {
  location: number;
  instruction: string;
  explanation: string;
  registers: Row[];
  depth: number;
  calls: Group[];
  groups: Group[];
  output: string;
}

interface Methods {
  load(text: string, language: string, toml: string): Loaded;
  record(): Recording;
  type(line: string): Recording;
  statement(step: number): number;
  show(step: number, since: number): Picture;
}

/** A worker that has owed an answer for this long is not waited for. */
const PATIENCE_MILLISECONDS = 2000;

export class Recorder {
  private python?: Python;
  private owed: { since: number; resolve(answer: never): void }[] = [];
  private hasAnswered = false;

  constructor(private readonly failed: (reason: string) => void) {}

  /** Never settles if the worker fails, or if `abandon` comes first. */
  call<Name extends keyof Methods>(name: Name, ...args: Parameters<Methods[Name]>) {
    (this.python ??= this.start()).send(JSON.stringify([name, ...args]));
    return new Promise<ReturnType<Methods[Name]>>((resolve) =>
      this.owed.push({ since: performance.now(), resolve }),
    );
  }

  abandon(): void {
    const waited = performance.now() - (this.owed[0]?.since ?? Infinity);
    if (this.hasAnswered && waited > PATIENCE_MILLISECONDS) this.end();
    for (const each of this.owed) each.resolve = () => {};
  }

  private start(): Python {
    return startPython(workers.machine, {
      json: (json) => {
        this.hasAnswered = true;
        this.owed.shift()?.resolve(JSON.parse(json) as never);
      },
      ended: (ending) => {
        this.end();
        this.failed(String(ending));
      },
    });
  }

  private end(): void {
    this.python?.kill();
    [this.python, this.owed, this.hasAnswered] = [undefined, [], false];
  }
}
