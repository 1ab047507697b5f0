/** The log named Output: what a run prints, and the line on which its input is typed. */

import { byId, make, onClick } from "../dom.ts";

const KEPT_CHARACTERS = 400_000;
/** Text is laid out a block at a time, so only the last block costs anything as it grows. */
const BLOCK_CHARACTERS = 4_000;
/** Beyond this, a block is laid out only when it is scrolled to. */
const LAID_OUT_CHARACTERS = 30_000;
const BATCH_MILLISECONDS = 30;
/** More than this in one batch is no use read aloud. */
const SPOKEN_CHARACTERS = 1_000;

/** More go in one answer, since the run is repeated for each answer. */
const MOST_LINES_SINGLY = 20;

export class Output {
  private readonly log = byId("output");
  private readonly blocks = byId("printed");
  private readonly form = byId("input-line", HTMLFormElement);
  private readonly field = byId("input", HTMLInputElement);
  private waiting: { text: string; style: string }[] = [];
  private timer?: ReturnType<typeof setTimeout>;
  /** Most of the time is left to the reader, however slow the computer. */
  private rest = BATCH_MILLISECONDS;
  private size = 0;
  private lastSize = 0;
  private isInALine = false;
  /** Lines that were typed before they were asked for. Null ends the input. */
  private typed: (string | null)[] = [];
  private answer?: (line: string | null) => void;

  constructor() {
    this.form.addEventListener("submit", (event) => {
      event.preventDefault();
      this.type([this.field.value], "");
    });
    this.field.addEventListener("paste", (event) => this.paste(event));
    this.field.addEventListener("keydown", (event) => {
      if (!(event.ctrlKey && event.key === "d")) return;
      event.preventDefault();
      this.type([null], "");
    });
    onClick("end-input", () => this.type([null], ""));
    this.log.addEventListener("click", ({ target }) => {
      const isPlain = !(target instanceof HTMLButtonElement) && getSelection()?.isCollapsed;
      if (isPlain && !this.form.hidden) this.field.focus();
    });
  }

  clear(): void {
    this.closeInput();
    this.blocks.replaceChildren();
    this.log.classList.remove("unused");
    byId("dropped").hidden = true;
    [this.waiting, this.size, this.lastSize, this.isInALine] = [[], 0, 0, false];
    this.log.setAttribute("aria-live", "polite");
  }

  write(text: string, style = ""): void {
    const last = this.waiting.at(-1);
    if (last?.style === style) last.text += text;
    else this.waiting.push({ text, style });
    this.timer ??= setTimeout(() => this.flush(), this.rest);
  }

  /** On lines of its own. */
  add(element: HTMLElement): void {
    this.flush();
    this.blocks.append(element);
    [this.lastSize, this.isInALine] = [Infinity, false];
  }

  /** To the first error, which is the one to mend first. */
  scrollTo(element: HTMLElement): void {
    this.log.scrollTop = element.offsetTop - this.blocks.offsetTop;
  }

  /** Resolves to a line, or to null at the end of the input. */
  ask(): Promise<string | null> {
    const asked = new Promise<string | null>((resolve) => (this.answer = resolve));
    this.flush();
    if (this.form.hidden) {
      this.form.hidden = false;
      this.field.focus();
    }
    this.type([], this.field.value);
    this.log.scrollTop = this.log.scrollHeight;
    return asked;
  }

  /** The focus stays near, so that keys meant for the program never go into its source. */
  closeInput(): void {
    this.flush();
    if (this.form.contains(document.activeElement)) this.log.focus();
    this.form.hidden = true;
    [this.typed, this.answer, this.field.value] = [[], undefined, ""];
  }

  private type(lines: (string | null)[], rest: string): void {
    this.typed = this.typed.concat(lines);
    this.field.value = rest;
    const { answer, typed } = this;
    if (!answer || !typed.length) return;
    const count = typed.includes(null) ? typed.indexOf(null) : typed.length;
    const given = typed.splice(0, count > MOST_LINES_SINGLY ? count : 1);
    const line = given[0] === null ? null : given.join("\n");
    this.answer = undefined;
    this.write(`${line ?? ""}\n`, "typed");
    this.flush();
    answer(line);
  }

  /** A field of one line would join the lines. */
  private paste(event: ClipboardEvent): void {
    const pasted = event.clipboardData?.getData("text") ?? "";
    if (!/[\r\n]/.test(pasted)) return;
    event.preventDefault();
    const { value, selectionStart: start, selectionEnd: end } = this.field;
    const lines = (value.slice(0, start ?? 0) + pasted + value.slice(end ?? 0)).split(/\r\n?|\n/);
    const rest = lines.pop() ?? "";
    this.type(lines, rest);
  }

  private flush(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const start = performance.now();
    const { scrollTop, clientHeight, scrollHeight } = this.log;
    const isAtTheEnd = scrollTop + clientHeight > scrollHeight - 40;
    for (const { text, style } of this.waiting.splice(0)) {
      if (text.length > SPOKEN_CHARACTERS) this.log.setAttribute("aria-live", "off");
      this.append(text, style);
    }
    while (this.size > KEPT_CHARACTERS && this.blocks.firstChild) {
      this.size -= this.blocks.firstChild.textContent?.length ?? 0;
      this.blocks.firstChild.remove();
      byId("dropped").hidden = false;
    }
    if (isAtTheEnd) this.log.scrollTop = this.log.scrollHeight;
    this.rest = Math.max(BATCH_MILLISECONDS, 4 * (performance.now() - start));
  }

  /** The last block is inline, so that the input field follows the program's question. */
  private append(text: string, style: string): void {
    while (text) {
      const isFull = this.lastSize > BLOCK_CHARACTERS * (this.isInALine ? 4 : 1);
      let block = this.blocks.lastElementChild;
      if (!block || isFull) {
        if (block instanceof HTMLElement && this.size > LAID_OUT_CHARACTERS) putAside(block);
        block = this.blocks.appendChild(make("div", "block"));
        this.lastSize = 0;
      }
      const length = text.lastIndexOf("\n", BLOCK_CHARACTERS) + 1 || BLOCK_CHARACTERS;
      const piece = text.slice(0, length + Number(/^[\udc00-\udfff]/.test(text.charAt(length))));
      block.append(style ? make("span", style, piece) : piece);
      this.size += piece.length;
      this.lastSize += piece.length;
      this.isInALine = !piece.endsWith("\n");
      text = text.slice(piece.length);
    }
  }
}

function putAside(block: HTMLElement): void {
  const lines = Math.max(block.textContent.split("\n").length - 1, block.textContent.length / 80);
  block.style.cssText = `content-visibility: auto; contain-intrinsic-height: auto ${lines}lh`;
}
