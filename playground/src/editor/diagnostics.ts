/** One editor's problems, each with its fixes. Those of a half-typed line are held back. */

import { setDiagnostics } from "@codemirror/lint";
import { findClusterBreak, type Text } from "@codemirror/state";
import type { ViewUpdate } from "@codemirror/view";
import type * as lsp from "vscode-languageserver-protocol";
import type { Server } from "../server.ts";
import { type Editor, spanOf } from "./editor.ts";
import type { Span } from "./marks.ts";

const PAUSE_MILLISECONDS = 1500;
/** Only so many are listed, and have their fixes fetched. */
export const MOST_LISTED = 50;

const SEVERITIES = ["error", "error", "warning", "info", "hint"] as const;

export interface Problem extends Span {
  severity: (typeof SEVERITIES)[number];
  /** Then perhaps a line of help. */
  message: string;
  code?: string;
  line: number;
  actions: { name: string; apply(): void }[];
}

export class Diagnostics {
  problems: Problem[] = [];
  private held?: { all: lsp.Diagnostic[]; text: Text; line: number };
  private pause?: ReturnType<typeof setTimeout>;
  private latest = 0;

  constructor(
    readonly editor: Editor,
    private readonly server: Server,
    private readonly changed: () => void,
  ) {
    server.on("textDocument/publishDiagnostics", (params: lsp.PublishDiagnosticsParams) => {
      const file = server.client.workspace.getFile(params.uri);
      if (params.uri === editor.uri && params.version === file?.version) {
        this.receive(params.diagnostics.filter((each) => !blamesToml(textOf(each), editor.uri)));
      }
    });
    editor.onUpdate((update) => this.watch(update));
  }

  clear(): void {
    this.receive([]);
  }

  private receive(all: lsp.Diagnostic[]): void {
    clearTimeout(this.pause);
    const { state, hasFocus } = this.editor.view;
    const isUnfinished = ({ data }: { data?: { unfinished?: boolean } }) => data?.unfinished;
    const finished = hasFocus ? all.filter((each) => !isUnfinished(each)) : all;
    this.held = undefined;
    if (finished.length < all.length) {
      this.held = { all, text: state.doc, line: this.cursorLine };
      this.pause = setTimeout(() => this.release(), PAUSE_MILLISECONDS);
    }
    void this.show(finished);
  }

  private watch({ focusChanged, selectionSet }: ViewUpdate): void {
    if (this.held && (focusChanged || (selectionSet && this.cursorLine !== this.held.line))) {
      queueMicrotask(() => this.release());
    }
  }

  private release(): void {
    if (this.held?.text === this.editor.view.state.doc) void this.show(this.held.all);
    this.held = undefined;
  }

  private get cursorLine(): number {
    const { doc, selection } = this.editor.view.state;
    return doc.lineAt(selection.main.head).number;
  }

  private async show(diagnostics: lsp.Diagnostic[]): Promise<void> {
    const { view, uri } = this.editor;
    const [text, turn] = [view.state.doc, ++this.latest];
    const underline = (actions: lsp.CodeAction[]) => {
      this.problems = diagnostics.map((each) => this.problem(each, actions));
      view.dispatch(
        setDiagnostics(
          view.state,
          this.problems.map((it) => widened(it, text)),
        ),
      );
    };
    if (diagnostics.length || this.problems.length) underline([]);
    if (diagnostics.length) {
      const ends = diagnostics.slice(0, MOST_LISTED).map(({ range }) => range.end.line);
      const [start, end] = [0, Math.max(...ends) + 1].map((line) => ({ line, character: 0 }));
      const context = { diagnostics: [], only: ["quickfix"] };
      const params = { textDocument: { uri }, range: { start, end }, context };
      const actions = await this.server
        .ask<lsp.CodeAction[] | null>("textDocument/codeAction", params)
        .catch(() => null);
      if (turn !== this.latest || text !== view.state.doc) return;
      underline(actions ?? []);
    }
    this.changed();
  }

  private problem(diagnostic: lsp.Diagnostic, actions: lsp.CodeAction[]): Problem {
    const { view, uri } = this.editor;
    const text = view.state.doc;
    const identity = ({ code, range }: lsp.Diagnostic) =>
      `${code ?? ""} ${range.start.line} ${range.start.character}`;
    const isForIt = ({ diagnostics = [] }: lsp.CodeAction) =>
      diagnostics.some((each) => identity(each) === identity(diagnostic));
    const fix = ({ title, edit }: lsp.CodeAction) => ({
      name: title,
      apply() {
        if (view.state.doc !== text) return;
        const changes = (edit?.changes?.[uri] ?? []).map(({ range, newText }) => ({
          ...spanOf(text, range),
          insert: newText,
        }));
        view.dispatch({ changes, scrollIntoView: true });
        view.focus();
      },
    });
    const { code, range, severity = 1 } = diagnostic;
    return {
      ...spanOf(text, range),
      severity: SEVERITIES[severity],
      message: textOf(diagnostic),
      code: code?.toString(),
      line: range.start.line + 1,
      actions: actions.filter(isForIt).map(fix),
    };
  }
}

/** Such an error only repeats the mez.toml's own, with a path and a command that the page lacks. */
export function blamesToml(message: string, uri: string): boolean {
  return message.startsWith(`${new URL("mez.toml", uri).pathname}:`);
}

function textOf({ message }: lsp.Diagnostic): string {
  return typeof message === "string" ? message : message.value;
}

/** Where something is missing there is nothing to underline, so the character before it serves. */
function widened(problem: Problem, text: Text): Problem {
  if (problem.from < problem.to) return problem;
  const line = text.lineAt(problem.from);
  return {
    ...problem,
    from: line.from + findClusterBreak(line.text, problem.to - line.from, false),
  };
}
