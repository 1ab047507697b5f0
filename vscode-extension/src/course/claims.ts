import { readFile } from "node:fs/promises";
import { dirname, extname, join } from "node:path";
import * as vscode from "vscode";
import { COURSE, DEFINITION, fileName, onEachDocument } from "../languages.ts";
import { type Course, courseRequest } from "../protocol.ts";
import type { Server } from "../server.ts";
import { commentRule, indentation } from "../syntax/configuration.ts";

interface Claim {
  course: Course;
  formerLanguage: string;
}

/** Gives the files that a mez.toml claims their language, and takes it back when it no longer does. */
export class Claims {
  private readonly claims = new WeakMap<vscode.TextDocument, Claim>();
  private readonly firstLooks = new WeakMap<vscode.TextDocument, Promise<void>>();
  private readonly subscriptions: vscode.Disposable;
  private editingRules?: vscode.Disposable;

  constructor(private readonly server: Server) {
    const watcher = vscode.workspace.createFileSystemWatcher(`**/${DEFINITION.fileName}`);
    const reviewAll = () =>
      vscode.workspace.textDocuments.forEach((each) => void this.review(each));
    this.subscriptions = vscode.Disposable.from(
      watcher,
      watcher.onDidCreate(reviewAll),
      watcher.onDidChange(reviewAll),
      watcher.onDidDelete(reviewAll),
      server.onCourseChanged(reviewAll),
      onEachDocument((document) => this.settled(document)),
      vscode.window.onDidChangeActiveTextEditor((editor) => {
        this.applyEditingRules();
        // A mez.toml outside the open folder is not watched.
        if (editor) void this.review(editor.document);
      }),
    );
  }

  /** Once a newly opened document has its language. */
  settled(document: vscode.TextDocument): Promise<void> {
    const look = this.firstLooks.get(document) ?? this.review(document);
    this.firstLooks.set(document, look);
    return look;
  }

  dispose(): void {
    this.editingRules?.dispose();
    this.subscriptions.dispose();
  }

  /** A language that the user chooses afterwards stays, as only a change of claim sets one. */
  private async review(document: vscode.TextDocument): Promise<void> {
    if (document.uri.scheme !== "file" || document.languageId === DEFINITION.id) return;
    if (!this.claims.has(document) && !(await isMentioned(document.uri.fsPath))) return;
    const course = await this.server.ask(courseRequest, { uri: document.uri.toString() });
    if (course === undefined || document.isClosed) return;

    const claim = this.claims.get(document);
    // While a mez.toml is being edited, it may be too broken to tell its extensions.
    if (course && (lists(course, document) || (claim && course.extensions.length === 0))) {
      const formerLanguage = claim?.formerLanguage ?? document.languageId;
      this.claims.set(document, { course, formerLanguage });
      if (!claim) await vscode.languages.setTextDocumentLanguage(document, COURSE);
    } else if (claim) {
      this.claims.delete(document);
      await vscode.languages.setTextDocumentLanguage(document, claim.formerLanguage);
    }
    this.applyEditingRules();
  }

  /** All courses share one language id, so its rules are those of the active editor's course. */
  private applyEditingRules(): void {
    const document = vscode.window.activeTextEditor?.document;
    const course = document && this.claims.get(document)?.course;
    if (!course) return;
    this.editingRules?.dispose();
    this.editingRules = vscode.languages.setLanguageConfiguration(COURSE, {
      comments: commentRule(course),
      indentationRules: indentation(course),
    });
  }
}

function lists({ extensions }: Course, { uri }: vscode.TextDocument): boolean {
  const name = fileName(uri).toLowerCase();
  return extensions.some(
    (each) => name.endsWith(each.toLowerCase()) || name.endsWith(`${each.toLowerCase()}.txt`),
  );
}

/** Whether a mez.toml here or above holds the file's extension. Other files start no server. */
async function isMentioned(path: string): Promise<boolean> {
  const name = path.toLowerCase();
  // Notepad turns `sum.fs19` into `sum.fs19.txt`.
  const extensions = [name, name.replace(/\.txt$/, "")].map((each) => extname(each).slice(1));
  for (let folder = path; folder !== dirname(folder);) {
    folder = dirname(folder);
    const text = (await textOf(join(folder, DEFINITION.fileName))).toLowerCase();
    const isQuoted = (each: string) => text.includes(`${each}"`) || text.includes(`${each}'`);
    if (extensions.filter(Boolean).some(isQuoted)) return true;
  }
  return false;
}

async function textOf(path: string): Promise<string> {
  const open = vscode.workspace.textDocuments.find(({ uri }) => uri.fsPath === path);
  // Without its zeros, UTF-16 reads as ASCII.
  return open?.getText() ?? (await readFile(path, "latin1").catch(() => "")).replaceAll("\0", "");
}
