import * as vscode from "vscode";
import { currentSource, editorsOf, fileName, languages, LISTING_SCHEME } from "../languages.ts";
import { type Emit, type Listing, listingRequest } from "../protocol.ts";
import type { Server } from "../server.ts";
import { Marks, type NextInstruction, type Pair } from "./marks.ts";

/** Long enough to compile once for a burst of typing. */
const REFRESH_DELAY_MS = 150;

interface View extends Pair {
  emit: Emit;
  refresh?: NodeJS.Timeout;
}

/** Shows a program's assembly, C, tokens or tree beside it, read-only and following its edits. */
export class ListingView {
  private readonly views = new Map<string, View>();
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  private readonly marks = new Marks();
  private next?: NextInstruction;
  private readonly subscriptions: vscode.Disposable;

  constructor(private readonly server: Server) {
    this.subscriptions = vscode.Disposable.from(
      this.changed,
      this.marks,
      vscode.workspace.registerTextDocumentContentProvider(LISTING_SCHEME, {
        onDidChange: this.changed.event,
        provideTextDocumentContent: (uri) => this.views.get(uri.toString())?.listing.text ?? "",
      }),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        for (const view of this.views.values()) {
          if (view.source.toString() === document.uri.toString()) this.refreshSoon(view);
        }
        if (document.uri.scheme === LISTING_SCHEME) this.mark();
      }),
      vscode.window.onDidChangeTextEditorSelection(() => this.mark()),
      vscode.window.onDidChangeActiveTextEditor(() => this.mark()),
      vscode.window.onDidChangeVisibleTextEditors(() => {
        for (const view of this.views.values()) this.refreshSoon(view);
      }),
    );
  }

  async show(emit: Emit): Promise<void> {
    const source = currentSource()?.uri;
    if (!source || !(await this.server.client())) return;
    const listing = await this.fetch(source, emit);
    if (!listing) {
      void vscode.window.showInformationMessage(
        "Mend the program's errors first, so that it compiles.",
      );
      return;
    }
    const extension =
      languages.find(({ id }) => id === listing.languageId)?.extensions[0] ?? `.${emit}`;
    const uri = vscode.Uri.from({
      scheme: LISTING_SCHEME,
      path: fileName(source) + extension,
      query: source.toString(),
    });
    this.views.set(uri.toString(), { source, uri, emit, listing });
    this.changed.fire(uri);
    // Beside the source, which need not be in the active column.
    const { Beside, Two, Three, Four } = vscode.ViewColumn;
    const viewColumn = [Beside, Two, Three, Four][editorsOf(source)[0]?.viewColumn ?? 0] ?? Beside;
    await vscode.window.showTextDocument(uri, { viewColumn, preserveFocus: true, preview: false });
  }

  markNext(next?: NextInstruction): void {
    this.next = next;
    this.mark();
  }

  dispose(): void {
    for (const view of this.views.values()) clearTimeout(view.refresh);
    this.subscriptions.dispose();
  }

  private refreshSoon(view: View): void {
    clearTimeout(view.refresh);
    view.refresh = setTimeout(() => void this.refresh(view), REFRESH_DELAY_MS);
  }

  private async refresh(view: View): Promise<void> {
    if (editorsOf(view.uri).length === 0 || editorsOf(view.source).length === 0) return;
    const listing = await this.fetch(view.source, view.emit);
    view.listing = listing ?? { ...view.listing, stale: true };
    this.changed.fire(view.uri);
    this.mark();
  }

  private mark(): void {
    this.marks.draw([...this.views.values()], this.next);
  }

  private async fetch(source: vscode.Uri, emit: Emit): Promise<Listing | null> {
    const client = await this.server.clientIfStarted();
    if (!client) return null;
    const textDocument = { uri: client.code2ProtocolConverter.asUri(source) };
    return client.sendRequest(listingRequest, { textDocument, emit });
  }
}
