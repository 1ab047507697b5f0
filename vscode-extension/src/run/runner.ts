import * as vscode from "vscode";
import {
  ErrorCodes,
  ExecuteCommandRequest,
  type LanguageClient,
  type ResponseError,
} from "vscode-languageclient/node";
import { currentProgram, editorsOf, fileName } from "../languages.ts";
import { inputRequest, outputNotification, type RunResult } from "../protocol.ts";
import type { Server } from "../server.ts";
import { RunTerminal } from "./terminal.ts";

const ENDINGS: Record<RunResult["status"], string> = {
  ok: "The program finished.",
  "compile-error": "The program did not start. Mend its errors and run it again.",
  "runtime-error": "The program stopped at this error.",
  timeout: "The program ran out of time.",
  stopped: "The program was stopped.",
};

/** Runs one program at a time on the server, with a terminal as its console. */
export class Runner {
  private readonly terminal = new RunTerminal(() => void this.stop());
  private running?: { client: LanguageClient; uri: string };
  private previous: Promise<unknown> = Promise.resolve();
  private requests = 0;

  constructor(private readonly server: Server) {}

  /** The play button passes a Uri, the code lens `{uri}`, and the palette and the key nothing. */
  async run(target?: vscode.Uri | { uri: string }): Promise<void> {
    const document = target ? await open(target) : currentProgram();
    const client = document && (await this.server.client());
    if (!client) return;
    void this.stop();
    const request = this.requests;
    this.previous = this.previous.then(() => this.runNow(client, document, request));
  }

  async stop(): Promise<void> {
    this.requests++;
    if (!this.running) return;
    await execute(this.running.client, "mez.stop", this.running.uri);
  }

  dispose(): void {
    this.terminal.dispose();
  }

  private async runNow(client: LanguageClient, document: vscode.TextDocument, request: number) {
    await this.terminal.begin(`Running ${fileName(document.uri)}`);
    if (request !== this.requests) return this.terminal.end(ENDINGS.stopped);

    const uri = client.code2ProtocolConverter.asUri(document.uri);
    const streams = vscode.Disposable.from(
      client.onNotification(outputNotification, ({ text, stream }) =>
        this.terminal.print(text, stream === "stderr" ? "notice" : "plain"),
      ),
      client.onRequest(inputRequest, async () => {
        const text = await this.terminal.readLine();
        return text === null ? null : { text };
      }),
    );
    this.setRunning({ client, uri });
    try {
      const { status, error } = (await execute(client, "mez.run", uri)) as RunResult;
      if (error) {
        const range = client.protocol2CodeConverter.asRange(error.range);
        this.showError(error.message, document, range);
        if (error.help) this.terminal.print(`help: ${error.help}\n`, "plain");
      }
      this.terminal.end(ENDINGS[status]);
    } catch (failure) {
      const { code, message } = failure as ResponseError;
      const isServerGone = code === ErrorCodes.PendingResponseRejected;
      const cause = isServerGone ? "MEZ's server stopped, so run the program again." : message;
      this.terminal.end(`The run was cut short: ${cause}`);
    } finally {
      this.setRunning(undefined);
      streams.dispose();
    }
  }

  private showError(message: string, document: vscode.TextDocument, range: vscode.Range): void {
    const { line, character } = range.start;
    const place = `${fileName(document.uri)}:${line + 1}:${character + 1}`;
    this.terminal.printError(message, place, new vscode.Location(document.uri, range));
    for (const editor of editorsOf(document.uri)) {
      editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
    }
  }

  private setRunning(running: typeof this.running): void {
    this.running = running;
    void vscode.commands.executeCommand("setContext", "mez.running", running !== undefined);
  }
}

function open(target: vscode.Uri | { uri: string }): Thenable<vscode.TextDocument> {
  const uri = target instanceof vscode.Uri ? target : vscode.Uri.parse(target.uri);
  return vscode.workspace.openTextDocument(uri);
}

function execute(client: LanguageClient, command: string, uri: string): Promise<unknown> {
  return client.sendRequest(ExecuteCommandRequest.type, { command, arguments: [{ uri }] });
}
