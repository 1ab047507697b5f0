/** Stretches of a text that a view points at. */

import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";

export interface Span {
  from: number;
  to: number;
}

export class Marks {
  private readonly change = StateEffect.define<DecorationSet>();
  readonly extension = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (marks, transaction) =>
      transaction.effects.find((each) => each.is(this.change))?.value ??
      (transaction.docChanged ? Decoration.none : marks),
    provide: (field) => EditorView.decorations.from(field),
  });

  constructor(private readonly className: string) {}

  spans(view: EditorView, spans: Span[]): void {
    const mark = Decoration.mark({ class: this.className });
    const fitting = spans.filter(({ from, to }) => from < to && to <= view.state.doc.length);
    this.set(
      view,
      Decoration.set(
        fitting.map(({ from, to }) => mark.range(from, to)),
        true,
      ),
    );
  }

  /** Counted from 0. */
  lines(view: EditorView, lines: number[]): void {
    const mark = Decoration.line({ class: this.className });
    const starts = lines.map((line) => view.state.doc.line(line + 1).from);
    this.set(
      view,
      Decoration.set(
        starts.map((start) => mark.range(start)),
        true,
      ),
    );
  }

  private set(view: EditorView, marks: DecorationSet): void {
    if (marks.size || view.state.field(this.extension).size) {
      view.dispatch({ effects: this.change.of(marks) });
    }
  }
}

/** What the machine does next. */
export const current = new Marks("current");
/** What belongs with the cursor in the other view. */
export const linked = new Marks("linked");

/** Scrolls the text alone. On a phone, scrolling the page would take the buttons from a finger. */
export function bringIntoView(view: EditorView, offset: number): void {
  const { top, bottom } = view.lineBlockAt(Math.min(offset, view.state.doc.length));
  const { scrollTop, clientHeight } = view.scrollDOM;
  if (top < scrollTop || bottom + 8 > scrollTop + clientHeight) {
    view.scrollDOM.scrollTop = top - clientHeight / 3;
  }
}
