import { spawn } from "node:child_process";
import * as vscode from "vscode";
import { createMessageConnection } from "vscode-languageclient/node";
import type { Claims } from "./course/claims.ts";
import { fileName, isOurs, languages } from "./languages.ts";
import { asText } from "./messages.ts";
import { detectLanguageRequest } from "./protocol.ts";
import type { Runtime } from "./runtime.ts";
import type { Server } from "./server.ts";

/** Students save programs under these, but so does everybody else. */
const SHARED_EXTENSION = /\.(txt|t|asm)$/i;
/** A statement's end, or an instruction that stops. Plain notes need no closer look. */
const SIGN_OF_CODE = /[;；][ \t]*($|[/~&}])|^[\w \t:]*\b(stop|halt|return|ret)[ \t\d]*$/im;
const SAMPLE_LENGTH = 100_000;
const DECLINED = "";

/** Offers, once for each file, to treat it as one of our languages, and remembers the answer. */
export function offerLanguages(
  server: Server,
  runtime: Runtime,
  claims: Claims,
  answers: vscode.Memento,
): vscode.Disposable {
  // Each file is considered once in a session, so the user is free to pick another language.
  const considered = new WeakSet<vscode.TextDocument>();

  async function consider(editor: vscode.TextEditor | undefined): Promise<void> {
    const document = editor?.document;
    if (document?.uri.scheme !== "file" || !SHARED_EXTENSION.test(document.uri.path)) return;
    await claims.settled(document);
    if (considered.has(document) || isOurs(document)) return;
    considered.add(document);
    const languageId = answers.get<string>(document.uri.toString()) ?? (await offer(document));
    if (languageId && !document.isClosed) {
      await vscode.languages.setTextDocumentLanguage(document, languageId);
    }
  }

  async function offer(document: vscode.TextDocument): Promise<string | undefined> {
    const text = document.getText().slice(0, SAMPLE_LENGTH);
    if (!SIGN_OF_CODE.test(text)) return undefined;
    const client = await server.clientIfStarted();
    const detected = await (client?.sendRequest(detectLanguageRequest, { text }) ??
      detectAlone(text, runtime));
    const language = languages.find(({ id }) => id === detected?.languageId);
    if (!language) return undefined;

    await answers.update(document.uri.toString(), DECLINED);
    const name = asText(fileName(document.uri));
    const accept = `Treat as ${language.title}`;
    const question = `"${name}" looks like a program in ${language.title}.`;
    if ((await vscode.window.showInformationMessage(question, accept, "No")) !== accept) return;
    await answers.update(document.uri.toString(), language.id);
    return language.id;
  }

  void consider(vscode.window.activeTextEditor);
  return vscode.window.onDidChangeActiveTextEditor(consider);
}

/** On the built-in runtime, as a file that may be anybody's is no reason to look for a Python. */
async function detectAlone(text: string, runtime: Runtime) {
  const { command, args, options } = runtime.builtIn("lsp");
  const server = spawn(command, args, { ...options, stdio: ["pipe", "pipe", "ignore"] });
  const connection = createMessageConnection(server.stdout, server.stdin);
  server.on("close", () => connection.dispose());
  connection.listen();
  try {
    await connection.sendRequest("initialize", { processId: null, capabilities: {} });
    return await connection.sendRequest(detectLanguageRequest, { text });
  } finally {
    server.kill();
  }
}
