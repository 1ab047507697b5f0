/** One text, in CodeMirror, with the language server's help. */

import {
  acceptCompletion,
  autocompletion,
  completionStatus,
  moveCompletionSelection,
  selectedCompletion,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, indentOnInput, indentUnit, type Language } from "@codemirror/language";
import { lintGutter, nextDiagnostic } from "@codemirror/lint";
import * as lsp from "@codemirror/lsp-client";
import { searchKeymap } from "@codemirror/search";
import {
  Compartment,
  EditorState,
  type Extension,
  Prec,
  type Text,
  type Transaction,
} from "@codemirror/state";
import * as cm from "@codemirror/view";
import type { Position, Range } from "vscode-languageserver-protocol";
import { retract, tell } from "../notices.ts";
import { messageOf, type Server } from "../server.ts";
import { bringIntoView, current, type Marks, linked, type Span } from "./marks.ts";
import { colours } from "./syntax.ts";

export class Editor {
  readonly view: cm.EditorView;
  uri = "";
  private readonly syntax = new Compartment();
  private readonly connection = new Compartment();
  private readonly listeners: ((update: cm.ViewUpdate) => void)[] = [];
  private readonly extensions: Extension;
  /** Why the last rename, or the like, was not done. */
  private refusal = "";

  constructor(
    parent: HTMLElement,
    label: string,
    hint: string,
    private readonly server: Server,
  ) {
    this.extensions = [
      basics,
      cm.placeholder(hint),
      cm.EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
      cm.EditorView.updateListener.of((update) => {
        if (update.docChanged) {
          server.client.sync();
          retract(this.refusal);
        }
        for (const listener of this.listeners) listener(update);
      }),
      this.syntax.of([]),
      this.connection.of([]),
    ];
    this.view = new cm.EditorView({ parent, extensions: this.extensions });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Another text, with a history of its own. It is closed to the server until `connect`. */
  load(text: string): void {
    this.uri = "";
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions }));
    this.view.scrollDOM.scrollTop = 0;
  }

  connect(uri: string, languageId?: string): void {
    this.uri = uri;
    const plugin = languageId ? this.server.client.plugin(uri, languageId) : [];
    this.view.dispatch({ effects: this.connection.reconfigure(plugin) });
    const connected = lsp.LSPPlugin.get(this.view);
    // Its own report speaks of requests, is not read aloud, and outstays its cause.
    if (connected) connected.reportError = (_, error) => this.refuse(messageOf(error));
  }

  colourAs(language: Language): void {
    this.view.dispatch({ effects: this.syntax.reconfigure(language) });
  }

  onUpdate(listener: (update: cm.ViewUpdate) => void): void {
    this.listeners.push(listener);
  }

  goTo(offset: number): void {
    const anchor = Math.min(offset, this.view.state.doc.length);
    this.view.dispatch({ selection: { anchor }, scrollIntoView: true });
    this.view.focus();
  }

  mark(marks: Marks, span?: Span): void {
    marks.spans(this.view, span ? [span] : []);
    if (span) bringIntoView(this.view, span.from);
  }

  private refuse(reason: string): void {
    this.refusal = `That cannot be done: ${reason}.`;
    tell(this.refusal);
  }
}

export function spanOf(text: Text, { start, end }: Range): Span {
  const offset = ({ line, character }: Position) =>
    line < text.lines ? Math.min(text.line(line + 1).from + character, text.length) : text.length;
  return { from: offset(start), to: offset(end) };
}

/** Nothing is chosen until Tab or an arrow key chooses it, so that Enter starts a new line. */
function acceptFirstCompletion(view: cm.EditorView): boolean {
  if (completionStatus(view.state) !== "active") return false;
  if (!selectedCompletion(view.state)) moveCompletionSelection(true)(view);
  return acceptCompletion(view);
}

function describeAtCursor(view: cm.EditorView): boolean {
  const until = ({ docChanged, selection }: Transaction) => docChanged || selection !== undefined;
  cm.activateHover(view, view.state.selection.main.head, 1, { until });
  return true;
}

function closeDescription(view: cm.EditorView): boolean {
  if (!cm.hasHoverTooltips(view.state)) return false;
  view.dispatch({ effects: cm.closeHoverTooltips });
  return true;
}

const definitionOnClick = cm.EditorView.domEventHandlers({
  click(event, view) {
    return (event.ctrlKey || event.metaKey) && lsp.jumpToDefinition(view);
  },
});

const basics = [
  cm.lineNumbers(),
  lintGutter(),
  cm.EditorView.lineWrapping,
  cm.highlightActiveLineGutter(),
  cm.highlightSpecialChars(),
  // A snippet's field may stand in several places, as a loop's counter does.
  EditorState.allowMultipleSelections.of(true),
  cm.EditorView.clickAddsSelectionRange.of(() => false),
  cm.drawSelection(),
  history(),
  indentOnInput(),
  indentUnit.of("    "),
  bracketMatching(),
  colours,
  current.extension,
  linked.extension,
  autocompletion({ override: [lsp.serverCompletionSource], selectOnOpen: false, icons: false }),
  lsp.hoverTooltips(),
  lsp.signatureHelp(),
  definitionOnClick,
  // Ahead of a snippet's Tab, which would leave the word half typed.
  Prec.highest(cm.keymap.of([{ key: "Tab", run: acceptFirstCompletion }])),
  cm.keymap.of([
    { key: "Escape", run: closeDescription },
    { key: "F8", run: nextDiagnostic },
    { key: "Mod-i", run: describeAtCursor, preventDefault: true },
    ...lsp.formatKeymap,
    ...lsp.renameKeymap,
    ...lsp.jumpToDefinitionKeymap,
    ...lsp.findReferencesKeymap,
    // That one runs the program.
    ...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"),
    ...historyKeymap,
    ...searchKeymap,
  ]),
];
