import { posix } from "node:path";
import * as vscode from "vscode";
import { explainRequest } from "../protocol.ts";
import type { Server } from "../server.ts";

/** package.json has these pages open in the Markdown preview. */
const SCHEME = "mez-explanation";
const INDEX = "errors-and-warnings";

/** Makes a diagnostic's code a link to its explanation. */
export function linkCode(diagnostic: vscode.Diagnostic): void {
  const { code } = diagnostic;
  if (typeof code === "string") diagnostic.code = { value: code, target: pageOf(code) };
}

export async function listCodes(): Promise<void> {
  await vscode.commands.executeCommand("vscode.open", pageOf(INDEX));
}

/** The pages come from the server's catalogue, so they need no network. */
export function provideExplanations(server: Server): vscode.Disposable {
  return vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
    async provideTextDocumentContent({ path }) {
      const name = posix.basename(path, ".md");
      const client = await server.client();
      return (
        await client?.sendRequest(explainRequest, { code: name === INDEX ? undefined : name })
      )?.markdown;
    },
  });
}

function pageOf(name: string): vscode.Uri {
  return vscode.Uri.from({ scheme: SCHEME, path: `/${name}.md` });
}
