/** Compiles and runs the native engine's WebAssembly text. */

import type loadWabt from "wabt";
import type { PyBuffer, PyCallable } from "pyodide/ffi";

type Wabt = Awaited<ReturnType<typeof loadWabt>>;

/** The first two carry branch hints. */
const FEATURES = { annotations: true, code_metadata: true, threads: true };

export class Compiler {
  private last?: { text: string; module: WebAssembly.Module };

  constructor(private readonly wabt: Wabt) {}

  /** The module is kept, since the engine optimises it only for the calls that come later. */
  instantiate(text: string): Instance {
    if (this.last?.text === text) return new Instance(this.last.module);
    const parsed = this.wabt.parseWat("program.wat", text, FEATURES);
    try {
      const module = new WebAssembly.Module(new Uint8Array(parsed.toBinary({}).buffer));
      this.last = { text, module };
      return new Instance(module);
    } finally {
      parsed.destroy();
    }
  }
}

class Abandoned extends Error {}

class Instance {
  private readonly memory: ArrayBuffer;
  private readonly main: () => void;
  private answer = () => {};

  constructor(module: WebAssembly.Module) {
    const { exports } = new WebAssembly.Instance(module, { host: { answer: () => this.answer() } });
    this.memory = (exports.memory as WebAssembly.Memory).buffer;
    this.main = exports.main as () => void;
  }

  view(address: number, size: number): Uint8Array {
    return new Uint8Array(this.memory, address, size);
  }

  /** Says "stack" if that ran out, or why the code trapped, or nothing. */
  run(header: PyBuffer, goesOn: PyCallable): string {
    let theirs = header.getBuffer("u8");
    const ours = this.view(0, theirs.nbytes);
    const copy = () => {
      // Python's memory moves when it grows.
      if (theirs.data.length === 0) {
        theirs.release();
        theirs = header.getBuffer("u8");
      }
      return theirs.data as Uint8Array;
    };
    this.answer = () => {
      copy().set(ours);
      const isAnswered = goesOn() as boolean;
      ours.set(copy());
      if (!isAnswered) throw new Abandoned();
    };
    try {
      ours.set(copy());
      this.main();
      return "";
    } catch (error) {
      if (error instanceof Abandoned) return "";
      if (error instanceof WebAssembly.RuntimeError) return error.message;
      // Firefox has an error of its own for this.
      if (error instanceof Error && ["RangeError", "InternalError"].includes(error.name)) {
        return "stack";
      }
      throw error;
    } finally {
      copy().set(ours);
      theirs.release();
    }
  }
}
