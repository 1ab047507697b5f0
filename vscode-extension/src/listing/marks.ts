import * as vscode from "vscode";
import type { Listing } from "../protocol.ts";

/** A source and the document that shows its listing. */
export interface Pair {
  source: vscode.Uri;
  uri: vscode.Uri;
  listing: Listing;
}

/** Highlights the lines that match the cursor's on both sides, and labels an outdated listing. */
export class Marks {
  private readonly match = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor("mez.matchingLines"),
    overviewRulerColor: new vscode.ThemeColor("editorOverviewRuler.rangeHighlightForeground"),
  });
  private readonly outdated = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    opacity: "0.55",
  });
  private readonly status = vscode.window.createStatusBarItem(vscode.StatusBarAlignment.Left);

  constructor() {
    this.status.text = "$(history) Last good listing: the program has errors";
    this.status.backgroundColor = new vscode.ThemeColor("statusBarItem.warningBackground");
  }

  draw(pairs: Pair[]): void {
    for (const editor of vscode.window.visibleTextEditors) editor.setDecorations(this.match, []);
    this.status.hide();
    for (const pair of pairs) {
      const { stale } = pair.listing;
      for (const editor of editorsOf(pair.uri)) {
        editor.setDecorations(this.outdated, stale ? [lines(0, editor.document.lineCount)] : []);
        if (stale) this.status.show();
        // The lines of a broken source have moved away from the map.
        else this.drawMatches(pair, editor);
      }
    }
  }

  dispose(): void {
    vscode.Disposable.from(this.match, this.outdated, this.status).dispose();
  }

  private drawMatches({ source, listing }: Pair, listingEditor: vscode.TextEditor): void {
    const active = vscode.window.activeTextEditor;
    const sourceEditors = editorsOf(source);
    if (!active || ![listingEditor, ...sourceEditors].includes(active)) return;

    const spans = listing.map.map((entry) => ({
      source: lines(entry.sourceStart, entry.sourceEnd),
      listing: lines(entry.listingStart, entry.listingEnd),
    }));
    const cursor = new vscode.Position(active.selection.active.line, 0);
    const side = active === listingEditor ? "listing" : "source";
    const matches = spans.filter((span) => span[side].contains(cursor));
    this.highlight(
      listingEditor,
      matches.map((span) => span.listing),
    );
    for (const editor of sourceEditors)
      this.highlight(
        editor,
        matches.map((span) => span.source),
      );
  }

  private highlight(editor: vscode.TextEditor, ranges: vscode.Range[]): void {
    editor.setDecorations(this.match, ranges);
    if (ranges[0] && editor !== vscode.window.activeTextEditor) {
      editor.revealRange(ranges[0], vscode.TextEditorRevealType.InCenterIfOutsideViewport);
    }
  }
}

export function editorsOf(uri: vscode.Uri): vscode.TextEditor[] {
  return vscode.window.visibleTextEditors.filter(
    ({ document }) => document.uri.toString() === uri.toString(),
  );
}

function lines(first: number, last: number): vscode.Range {
  return new vscode.Range(first, 0, last, 0);
}
