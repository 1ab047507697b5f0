import * as vscode from "vscode";
import { editorsOf } from "../languages.ts";
import type { Listing } from "../protocol.ts";

/** A source and the document that shows its listing. */
export interface Pair {
  source: vscode.Uri;
  uri: vscode.Uri;
  listing: Listing;
}

/** Where the debugger has paused in this version of a source. */
export interface NextInstruction {
  source: vscode.Uri;
  version: number;
  index: number;
}

/** Marks what matches the cursor on both sides, the next instruction, and an outdated listing. */
export class Marks {
  private readonly match = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor("mez.matchingLines"),
    overviewRulerColor: new vscode.ThemeColor("editorOverviewRuler.rangeHighlightForeground"),
  });
  private readonly exactMatch = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("mez.matchingLines"),
  });
  private readonly next = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor("editor.stackFrameHighlightBackground"),
    after: {
      contentText: "◀ next",
      margin: "0 0 0 2em",
      color: new vscode.ThemeColor("debugIcon.breakpointCurrentStackframeForeground"),
    },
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

  draw(pairs: Pair[], next?: NextInstruction): void {
    for (const editor of vscode.window.visibleTextEditors) {
      for (const type of [this.match, this.exactMatch, this.next]) editor.setDecorations(type, []);
    }
    this.status.hide();
    for (const pair of pairs) {
      const { stale } = pair.listing;
      for (const editor of editorsOf(pair.uri)) {
        editor.setDecorations(this.outdated, stale ? [lines(0, editor.document.lineCount)] : []);
        if (stale) this.status.show();
        // The lines of a broken source have moved away from the map.
        else this.drawMatches(pair, editor);
        if (next) this.drawNext(pair, editor, next);
      }
    }
  }

  dispose(): void {
    const { match, exactMatch, next, outdated, status } = this;
    vscode.Disposable.from(match, exactMatch, next, outdated, status).dispose();
  }

  private drawMatches({ source, listing }: Pair, listingEditor: vscode.TextEditor): void {
    const active = vscode.window.activeTextEditor;
    const sourceEditors = editorsOf(source);
    if (!active || ![listingEditor, ...sourceEditors].includes(active)) return;

    const isExact = listing.map[0]?.range !== undefined;
    const spans = listing.map.map(({ range, ...entry }) => ({
      source: range
        ? new vscode.Range(
            range.start.line,
            range.start.character,
            range.end.line,
            range.end.character,
          )
        : lines(entry.sourceStart, entry.sourceEnd),
      listing: lines(entry.listingStart, entry.listingEnd),
    }));
    const side = active === listingEditor ? "listing" : "source";
    const { active: cursor } = active.selection;
    const place = isExact && side === "source" ? cursor : cursor.with({ character: 0 });
    // Nodes come outermost first, so the last one is the token at the cursor.
    const matches = spans.filter((span) => span[side].contains(place)).slice(isExact ? -1 : 0);
    const [left, right] = [matches.map((each) => each.source), matches.map((each) => each.listing)];
    highlight(listingEditor, this.match, right);
    for (const editor of sourceEditors) {
      highlight(editor, isExact ? this.exactMatch : this.match, left);
    }
  }

  private drawNext({ source, listing }: Pair, editor: vscode.TextEditor, next: NextInstruction) {
    const line = listing.instructions?.[next.index];
    const isDebugged =
      source.toString() === next.source.toString() &&
      editorsOf(source)[0]?.document.version === next.version;
    if (isDebugged && line !== undefined) highlight(editor, this.next, [lines(line, line)]);
  }
}

function highlight(
  editor: vscode.TextEditor,
  type: vscode.TextEditorDecorationType,
  ranges: vscode.Range[],
): void {
  editor.setDecorations(type, ranges);
  if (ranges[0] && editor !== vscode.window.activeTextEditor) {
    editor.revealRange(ranges[0], vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  }
}

function lines(first: number, last: number): vscode.Range {
  return new vscode.Range(first, 0, last, 0);
}
