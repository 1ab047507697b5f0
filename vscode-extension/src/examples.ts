import { readdirSync, readFileSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { basename, extname, join } from "node:path";
import * as vscode from "vscode";
import { createUnder, workFolder } from "./files.ts";
import { languages } from "./languages.ts";

interface Example extends vscode.QuickPickItem {
  content: string;
}

/** Opens a copy of an example. It is a file from the start, as the debugger needs one. */
export async function newFromExample(extensionFolder: string): Promise<void> {
  const example = await vscode.window.showQuickPick(
    examples(join(extensionFolder, "dist", "examples")),
    { placeHolder: "Choose an example to start from", matchOnDescription: true },
  );
  if (!example) return;
  // Beside the walkthrough, if that is where the user came from.
  const inWalkthrough =
    !vscode.window.activeTextEditor && vscode.window.tabGroups.activeTabGroup.activeTab;
  const copy = await createUnder(join(await workFolder(), example.label), (path) =>
    writeFile(path, example.content, { flag: "wx" }),
  );
  const viewColumn = inWalkthrough ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active;
  await vscode.window.showTextDocument(copy, { viewColumn, preview: false });
}

/** By language, the shortest first. */
function examples(folder: string): Example[] {
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" });
  return languages.flatMap(({ title, extensions }) =>
    files
      .filter((file) => extensions.includes(extname(file)) && !file.startsWith("courses"))
      .map((file) => {
        const content = readFileSync(join(folder, file), "utf8");
        const label = basename(file);
        return { label, description: title, detail: summary(content), content };
      })
      .sort((a, b) => a.content.length - b.content.length),
  );
}

/** An example's first line is a comment that says what it does. */
function summary(content: string): string {
  return (content.split("\n")[0] ?? "").replace(/^\S+\s+|\s+[^\w\s]+\s*$/g, "");
}
