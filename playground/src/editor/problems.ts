/** The list under the editor: each problem with its place, its fixes and its explanation. */

import { button, byId, counted, make, setText } from "../dom.ts";
import { type Diagnostics, MOST_LISTED, type Problem } from "./diagnostics.ts";
import type { Editor } from "./editor.ts";

const NOUNS = { error: "error", warning: "warning", info: "note", hint: "hint" };

export interface ProblemActions {
  goTo(editor: Editor, offset: number): void;
  explain(code: string): void;
}

export class ProblemList {
  private readonly list = byId("problem-list");
  private rows: { editor: Editor; problem: Problem; element: HTMLElement }[] = [];

  constructor(private readonly actions: ProblemActions) {}

  get length(): number {
    return this.rows.length;
  }

  /** Each with the words that name its text, if it is not the program. */
  show(sources: [Diagnostics, string][]): void {
    this.rows = sources.flatMap(([{ editor, problems }, name]) =>
      problems
        .toSorted((a, b) => Number(b.severity === "error") - Number(a.severity === "error"))
        .slice(0, MOST_LISTED)
        .map((problem) => ({ editor, problem, element: this.row(editor, problem, name) })),
    );
    const focused = [...this.list.querySelectorAll("button")].indexOf(
      document.activeElement as HTMLButtonElement,
    );
    this.list.replaceChildren(...this.rows.map(({ element }) => element));
    this.list.querySelectorAll("button")[focused]?.focus();

    const all = sources.flatMap(([{ problems }]) => problems);
    const counts = Object.entries(NOUNS).flatMap(([severity, noun]) => {
      const count = all.filter((each) => each.severity === severity).length;
      return count ? counted(count, noun) : [];
    });
    setText(byId("problem-count"), counts.join(", ") || "No problems");
    byId("problems").classList.toggle(
      "has-errors",
      all.some((each) => each.severity === "error"),
    );
  }

  /** Moves the focus to the first fix, or else the place, of the problem nearest the cursor. */
  focusNearest(editor: Editor): void {
    const { head } = editor.view.state.selection.main;
    const distance = ({ from, to }: Problem) => Math.max(from - head, head - to, 0);
    const [nearest] = this.rows
      .filter((row) => row.editor === editor)
      .sort((a, b) => distance(a.problem) - distance(b.problem));
    const buttons = [...(nearest?.element.querySelectorAll("button") ?? [])];
    (buttons.find((each) => each.classList.contains("fix")) ?? buttons[0])?.focus();
  }

  private row(editor: Editor, problem: Problem, name: string): HTMLElement {
    const [message, ...help] = problem.message.split("\n");
    const { code, severity, line, from } = problem;
    const place = button("place", () => this.actions.goTo(editor, from), `${name}Line ${line}`);
    const fixes = problem.actions.map((fix) => button("fix", () => fix.apply(), fix.name));
    const explain = code && button("quiet", () => this.actions.explain(code), "Explain");
    return make(
      "li",
      severity,
      place,
      make(
        "div",
        "",
        make("p", "", make("strong", "severity", NOUNS[severity]), " ", message),
        ...help.map((text) => make("p", "faint", text)),
        make("div", "row", ...fixes, explain),
      ),
    );
  }
}
