import * as vscode from "vscode";
import { registerDebugger } from "./debugging.ts";
import { offerLanguages } from "./detection.ts";
import { newFromExample } from "./examples.ts";
import { ListingView } from "./listing/view.ts";
import { Python } from "./python.ts";
import { Runner } from "./run/runner.ts";
import { Server } from "./server.ts";

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const python = new Python(context.extensionPath);
  server = new Server(python);
  const runner = new Runner(server);
  const listings = new ListingView(server);

  // These differ from the server's own commands, which the language client registers.
  const commands = {
    "mez.runOnVm": runner.run.bind(runner),
    "mez.stopRun": runner.stop.bind(runner),
    "mez.showAssembly": () => listings.show("asm"),
    "mez.showC": () => listings.show("c"),
    "mez.newFromExample": () => newFromExample(context.extensionPath),
    "mez.restartServer": server.restart.bind(server),
  };
  context.subscriptions.push(
    runner,
    listings,
    registerDebugger(python),
    offerLanguages(server, context.workspaceState),
    ...Object.entries(commands).map(([id, run]) => vscode.commands.registerCommand(id, run)),
  );
}

export async function deactivate(): Promise<void> {
  await server?.dispose();
}
