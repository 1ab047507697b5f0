import { existsSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import * as vscode from "vscode";
import { createUnder, workFolder } from "../files.ts";
import { DEFINITION } from "../languages.ts";
import { asText } from "../messages.ts";
import { initRequest, type NewFile, type Question } from "../protocol.ts";
import type { Server } from "../server.ts";

const TITLE = "New Course Language";
const LATER = "Fill in later";

/** `mez init`: from a handout's BNF to a mez.toml and a first program. The Explorer passes a folder. */
export async function setUpCourse(server: Server, chosen?: vscode.Uri): Promise<void> {
  const folder = chosen?.fsPath ?? (await workFolder());
  const definition = join(folder, DEFINITION.fileName);
  if (existsSync(definition)) {
    await vscode.window.showTextDocument(vscode.Uri.file(definition));
    return void vscode.window.showInformationMessage(
      "This folder has a mez.toml already. Edit it, or right-click another folder to start anew.",
    );
  }
  const handout = await chooseHandout();
  const client = handout === undefined ? undefined : await server.client();
  if (handout === undefined || !client) return;

  const answers: Record<string, string> = {};
  try {
    for (;;) {
      const step = await client.sendRequest(initRequest, { handout, answers });
      if ("files" in step) return await create(folder, step.files);
      const answer = await ask(step.question);
      if (answer === undefined) return;
      answers[step.question.id] = answer;
    }
  } catch (failure) {
    void vscode.window.showErrorMessage(asText((failure as Error).message));
  }
}

async function chooseHandout(): Promise<string | undefined> {
  const sources = [
    {
      label: "The clipboard",
      detail: "Copy the grammar from the handout first. Text around it does no harm.",
      read: () => vscode.env.clipboard.readText(),
    },
    { label: "A text file...", read: readChosenFile },
  ];
  const editor = vscode.window.activeTextEditor;
  if (editor) {
    const { document, selection } = editor;
    const read = () => Promise.resolve(document.getText(selection.isEmpty ? undefined : selection));
    sources.push({ label: selection.isEmpty ? "This editor" : "The selection", read });
  }
  const options = { title: TITLE, placeHolder: "Where is the BNF?", ignoreFocusOut: true };
  return (await vscode.window.showQuickPick(sources, options))?.read();
}

async function readChosenFile(): Promise<string | undefined> {
  const [file] = (await vscode.window.showOpenDialog({ title: "The handout" })) ?? [];
  return file && (await vscode.workspace.openTextDocument(file)).getText();
}

/** The box stays open while the user looks the answer up in the handout. */
async function ask({
  prompt,
  hint,
  problem,
  choices,
  default: value,
}: Question): Promise<string | undefined> {
  const options = { title: problem || TITLE, ignoreFocusOut: true };
  if (!choices.length) {
    return vscode.window.showInputBox({ ...options, prompt: asText(`${prompt} ${hint}`), value });
  }
  // Enter takes the first row, which must not give an operator a meaning that nobody chose.
  const rows = [value || LATER, ...choices.filter((each) => each !== value)];
  const choice = await vscode.window.showQuickPick(rows, {
    ...options,
    title: problem || prompt,
    placeHolder: hint,
  });
  return choice === LATER ? "" : choice;
}

/** The program opens last, and so in front. */
async function create(folder: string, files: NewFile[]): Promise<void> {
  for (const { name, text } of files) {
    const file = await createUnder(join(folder, name), (path) =>
      writeFile(path, text, { flag: "wx" }),
    );
    await vscode.window.showTextDocument(file, { preview: false });
  }
}
