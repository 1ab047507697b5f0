/** A text that was made from the program. The cursor in either marks its part of the other. */

import { standardKeymap } from "@codemirror/commands";
import { EditorState, type Extension } from "@codemirror/state";
import { drawSelection, EditorView, gutter, GutterMarker, keymap } from "@codemirror/view";
import type { Editor } from "../editor/editor.ts";
import { bringIntoView, current, linked, type Marks, type Span } from "../editor/marks.ts";
import { colours } from "../editor/syntax.ts";

/** A line of the listing, from 0, and the source that it stands for. */
export interface Link extends Span {
  line: number;
}

export class Listing {
  private readonly view: EditorView;
  private readonly extensions: Extension;
  private links: Link[] = [];
  private isCode = false;
  private numbers = new Map<number, number>();

  constructor(
    private readonly parent: HTMLElement,
    label: string,
    private readonly source: Editor,
  ) {
    this.extensions = [
      colours,
      current.extension,
      linked.extension,
      drawSelection(),
      keymap.of(standardKeymap),
      EditorState.readOnly.of(true),
      EditorView.contentAttributes.of({ "aria-label": label, inputmode: "none", tabindex: "0" }),
      EditorView.updateListener.of(({ selectionSet }) => {
        if (selectionSet) queueMicrotask(() => this.markSource());
      }),
    ];
    this.view = new EditorView({ parent, extensions: this.extensions });
    source.onUpdate(({ selectionSet, docChanged }) => {
      if (docChanged) this.links = [];
      else if (selectionSet && this.parent.offsetParent) queueMicrotask(() => this.followSource());
    });
  }

  /** With `syntax`, the links are instructions, and are numbered. */
  show(text: string, links: Link[], syntax?: Extension): void {
    const { scrollTop } = this.view.scrollDOM;
    [this.links, this.isCode] = [links, syntax !== undefined];
    this.numbers = new Map(links.map(({ line }, number) => [line, number]));
    const extensions = [this.extensions, syntax ? [syntax, this.locations()] : []];
    this.view.setState(EditorState.create({ doc: text.trimEnd(), extensions }));
    this.view.scrollDOM.scrollTop = scrollTop;
    if (this.source.view.hasFocus) this.followSource();
  }

  /** Marks a link as the one that runs next, here and in the source. */
  pointAt(number?: number): void {
    const link = this.links[number ?? -1];
    this.markLines(current, link ? [link] : []);
    this.source.mark(current, link);
    if (link) this.unlink();
  }

  unlink(): void {
    this.markLines(linked, []);
    this.source.mark(linked);
  }

  /** Marks the instructions of the cursor's line, or else the smallest parts round the cursor. */
  private followSource(): void {
    const { doc, selection } = this.source.view.state;
    const [{ head }, line] = [selection.main, doc.lineAt(selection.main.head)];
    const size = ({ from, to }: Span) => to - from;
    const onLine = this.links.filter(({ from }) => line.from <= from && from <= line.to);
    const around = this.links.filter(({ from, to }) => from <= head && head <= to);
    const least = around.reduce((least, link) => Math.min(least, size(link)), Infinity);
    this.source.mark(linked);
    this.markLines(linked, this.isCode ? onLine : around.filter((link) => size(link) === least));
  }

  private markSource(): void {
    const { doc, selection } = this.view.state;
    const link = this.links[this.numbers.get(doc.lineAt(selection.main.head).number - 1) ?? -1];
    this.markLines(linked, link ? [link] : []);
    this.source.mark(linked, link);
  }

  private markLines(marks: Marks, links: Link[]): void {
    const { doc } = this.view.state;
    const lines = links.map(({ line }) => line).filter((line) => line < doc.lines);
    marks.lines(this.view, lines);
    if (lines[0] !== undefined) bringIntoView(this.view, doc.line(lines[0] + 1).from);
  }

  private locations(): Extension {
    return gutter({
      class: "cm-lineNumbers",
      initialSpacer: () => new Location(this.links.length),
      lineMarker: (view, { from }) => {
        const number = this.numbers.get(view.state.doc.lineAt(from).number - 1);
        return number === undefined ? null : new Location(number);
      },
    });
  }
}

class Location extends GutterMarker {
  constructor(private readonly number: number) {
    super();
  }

  eq(other: Location): boolean {
    return other.number === this.number;
  }

  toDOM(): Node {
    return document.createTextNode(String(this.number));
  }
}
