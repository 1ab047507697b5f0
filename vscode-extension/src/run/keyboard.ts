import { ERASE_TO_MARK, MARK_CURSOR } from "./screen.ts";

const CTRL_C = "\x03";
const CTRL_U = "\x15";
/** Ctrl+D, and Windows' Ctrl+Z. */
const END_OF_INPUT = ["\x04", "\x1a"];
const BACKSPACE = ["\x7f", "\b"];
const ENTER = ["\r\n", "\r", "\n"];
// eslint-disable-next-line no-control-regex -- arrow and function keys arrive as escape sequences
const KEY = /\x1b\[[0-?]*[ -/]*[@-~]|\x1bO?.?|\r\n|./gsu;
const TEXT = /^(\t|\P{Cc})$/u;

/**
 * Turns keys into lines, as a shell's terminal would. Keys wait until the program reads, so each
 * line of a paste appears after its own prompt.
 */
export class Keyboard {
  private keys: string[] = [];
  private line = "";
  private answer?: (line: string | null) => void;
  private readonly echo: (data: string) => void;
  private readonly interrupt: () => void;

  constructor(echo: (data: string) => void, interrupt: () => void) {
    this.echo = echo;
    this.interrupt = interrupt;
  }

  /** A line with its line end, or null at the end of the input. */
  readLine(): Promise<string | null> {
    return new Promise((resolve) => {
      this.answer = resolve;
      this.echo(MARK_CURSOR);
      this.takeKeys();
    });
  }

  press(keys: string): void {
    if (keys.includes(CTRL_C)) return this.interrupt();
    this.keys = this.keys.concat(keys.match(KEY) ?? []);
    this.takeKeys();
  }

  close(): void {
    this.finish(null);
  }

  private takeKeys(): void {
    let key;
    while (this.answer && (key = this.keys.shift())) this.take(key);
  }

  private take(key: string): void {
    if (ENTER.includes(key)) {
      this.echo("\r\n");
      this.finish(`${this.line}\n`);
    } else if (END_OF_INPUT.includes(key)) {
      if (!this.line) this.finish(null);
    } else if (BACKSPACE.includes(key)) {
      const last = new Intl.Segmenter().segment(this.line).containing(this.line.length - 1);
      this.redraw(this.line.slice(0, last?.index));
    } else if (key === CTRL_U) {
      this.redraw("");
    } else if (TEXT.test(key)) {
      this.line += key;
      this.echo(key);
    }
  }

  /** Redrawing needs no knowledge of wide characters or wrapped lines. */
  private redraw(line: string): void {
    this.line = line;
    this.echo(ERASE_TO_MARK + line);
  }

  private finish(line: string | null): void {
    this.answer?.(line);
    this.answer = undefined;
    this.line = "";
  }
}
