import * as vscode from "vscode";
import {
  type Diagnostic,
  Message,
  type MessageStrategy,
  PublishDiagnosticsNotification,
  type PublishDiagnosticsParams,
} from "vscode-languageclient";
import { marksOf } from "../protocol.ts";

interface Typing {
  document: vscode.TextDocument;
  /** The lines that the last edit wrote. */
  lines: { first: number; last: number };
  pause: NodeJS.Timeout;
  /** The line that was half typed when the server started, which it takes for finished. */
  lineAtStart?: number;
  showAll?: () => void;
}

/**
 * Holds back what only means "this line is unfinished" until the user leaves it or pauses.
 * It takes the raw messages, since the client's middleware is not told their version.
 */
export class Holding implements MessageStrategy {
  private typing?: Typing;
  private hasServerSpoken = false;
  private readonly subscriptions = vscode.Disposable.from(
    vscode.workspace.onDidChangeTextDocument((change) => this.edited(change)),
    vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => this.moved(textEditor)),
    vscode.window.onDidChangeActiveTextEditor(() => this.release()),
  );

  handleMessage(message: Message, next: (message: Message) => void | Promise<void>) {
    if (!Message.isNotification(message)) return next(message);
    if (message.method !== PublishDiagnosticsNotification.method) return next(message);
    const params = message.params as PublishDiagnosticsParams;
    const document = vscode.workspace.textDocuments.find(
      ({ uri }) => uri.toString() === params.uri,
    );
    const typing = document === this.typing?.document ? this.typing : undefined;
    const isCurrent = params.version === document?.version;
    if (typing && !this.hasServerSpoken) typing.lineAtStart = typing.lines.last;
    this.hasServerSpoken = true;
    if (!typing && isCurrent) return next(message);

    if (typing && isCurrent) typing.showAll = () => void next(message);
    const isHeld = (each: Diagnostic) =>
      marksOf(each).unfinished ?? each.range.start.line === typing?.lineAtStart;
    const diagnostics = params.diagnostics.filter((each) => !isHeld(each));
    return next({ ...message, params: { ...params, diagnostics } } as Message);
  }

  dispose(): void {
    clearTimeout(this.typing?.pause);
    this.subscriptions.dispose();
  }

  private edited({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    const [change] = contentChanges;
    if (!change || document !== vscode.window.activeTextEditor?.document) return;
    clearTimeout(this.typing?.pause);
    const first = change.range.start.line;
    const last = first + change.text.split("\n").length - 1;
    const delay = vscode.workspace.getConfiguration("mez").get<number>("diagnostics.pause");
    this.typing = {
      document,
      lines: { first, last },
      pause: setTimeout(() => this.release(), delay),
      lineAtStart: this.typing?.lineAtStart === last ? last : undefined,
    };
  }

  private moved({ document, selections }: vscode.TextEditor): void {
    if (document !== this.typing?.document) return;
    const { first, last } = this.typing.lines;
    if (!selections.some(({ active }) => first <= active.line && active.line <= last)) {
      this.release();
    }
  }

  private release(): void {
    clearTimeout(this.typing?.pause);
    this.typing?.showAll?.();
    this.typing = undefined;
  }
}
