import * as vscode from "vscode";
import { Cases } from "./cases.ts";
import { Claims } from "./course/claims.ts";
import { setUpCourse } from "./course/setup.ts";
import { followSessions } from "./debug/following.ts";
import { registerDebugger, stepThrough } from "./debug/launching.ts";
import { offerLanguages } from "./detection.ts";
import { listCodes, provideExplanations } from "./diagnostics/explanations.ts";
import { chooseEncodings } from "./encoding/opening.ts";
import { guardSaves } from "./encoding/saving.ts";
import { newFromExample } from "./examples.ts";
import { trackProgram } from "./languages.ts";
import { ListingView } from "./listing/view.ts";
import { Runner } from "./run/runner.ts";
import { Runtime } from "./runtime.ts";
import { Server } from "./server.ts";

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("MEZ", { log: true });
  const runtime = new Runtime(context.extensionPath, log);
  server = new Server(runtime, log);
  const claims = new Claims(server);
  const runner = new Runner(server);
  const listings = new ListingView(server);

  // These differ from the server's own commands, which the language client registers.
  const commands = {
    "mez.runOnVm": runner.run.bind(runner),
    "mez.stopRun": runner.stop.bind(runner),
    "mez.showAssembly": () => listings.show("asm"),
    "mez.showC": () => listings.show("c"),
    "mez.showTokens": () => listings.show("tokens"),
    "mez.showTree": () => listings.show("tree"),
    "mez.stepThrough": stepThrough,
    "mez.listCodes": listCodes,
    "mez.newFromExample": () => newFromExample(context.extensionPath),
    "mez.init": setUpCourse.bind(null, server),
    "mez.restartServer": server.restart.bind(server),
  };
  context.subscriptions.push(
    log,
    claims,
    new Cases(server),
    runner,
    listings,
    trackProgram(),
    registerDebugger(runtime),
    followSessions((next) => listings.markNext(next)),
    provideExplanations(server),
    chooseEncodings(server),
    guardSaves(),
    offerLanguages(server, runtime, claims, context.workspaceState),
    ...Object.entries(commands).map(([id, run]) => vscode.commands.registerCommand(id, run)),
  );
}

export async function deactivate(): Promise<void> {
  await server?.dispose();
}
