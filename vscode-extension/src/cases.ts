import { existsSync } from "node:fs";
import * as vscode from "vscode";
import { fileName, isOurs, onEachDocument } from "./languages.ts";
import { type CaseResult, casesRequest, testRequest } from "./protocol.ts";
import { printable } from "./run/screen.ts";
import type { Server } from "./server.ts";

/** Shows in the Testing view the `NAME.in` and `NAME.out` beside each program that was opened. */
export class Cases {
  private readonly programs = new Map<string, vscode.Uri>();
  private readonly watchers = new Map<string, vscode.Disposable>();
  private readonly subscriptions: vscode.Disposable;
  /** Made for the first case, since it adds the view to the activity bar. */
  private controller?: vscode.TestController;

  constructor(private readonly server: Server) {
    this.subscriptions = onEachDocument((document) => {
      if (document.uri.scheme === "file" && isOurs(document)) this.follow(document.uri);
    });
  }

  dispose(): void {
    this.controller?.dispose();
    vscode.Disposable.from(this.subscriptions, ...this.watchers.values()).dispose();
  }

  private follow(program: vscode.Uri): void {
    this.programs.set(program.toString(), program);
    void this.list(program);
    const folder = folderOf(program);
    if (this.watchers.has(folder.toString())) return;
    const watcher = vscode.workspace.createFileSystemWatcher(
      new vscode.RelativePattern(folder, "*"),
    );
    const changed = (file: vscode.Uri) => {
      if (/\.(in|out)$/i.test(file.path) || this.programs.has(file.toString())) void this.listAll();
    };
    watcher.onDidCreate(changed);
    watcher.onDidDelete(changed);
    this.watchers.set(folder.toString(), watcher);
  }

  private async listAll(): Promise<void> {
    await Promise.all([...this.programs.values()].map((program) => this.list(program)));
  }

  private async list(program: vscode.Uri): Promise<void> {
    const uri = program.toString();
    const cases = existsSync(program.fsPath) ? await this.server.ask(casesRequest, { uri }) : [];
    if (!cases?.length) return this.controller?.items.delete(uri);
    const controller = (this.controller ??= this.createController());
    const item =
      controller.items.get(uri) ?? controller.createTestItem(uri, fileName(program), program);
    item.children.replace(
      cases.map(({ name, input }) =>
        controller.createTestItem(name, name, vscode.Uri.parse(input)),
      ),
    );
    controller.items.add(item);
  }

  private createController(): vscode.TestController {
    const controller = vscode.tests.createTestController("mez", "MEZ");
    controller.refreshHandler = () => this.listAll();
    controller.createRunProfile("Run", vscode.TestRunProfileKind.Run, async (request, token) => {
      const run = controller.createTestRun(request);
      for (const [, program] of controller.items) {
        const cases = [...program.children].map(([, each]) => each).filter(isWanted(request));
        if (cases.length && !token.isCancellationRequested) await this.run(run, program, cases);
      }
      run.end();
    });
    return controller;
  }

  private async run(run: vscode.TestRun, program: vscode.TestItem, cases: vscode.TestItem[]) {
    for (const each of cases) run.started(each);
    try {
      const client = await this.server.client();
      const wanted = { uri: program.id, cases: cases.map(({ id }) => id) };
      for (const result of (await client?.sendRequest(testRequest, wanted, run.token)) ?? []) {
        const item = program.children.get(result.case);
        if (!item) continue;
        run.appendOutput(
          printable(`${program.label}, ${item.label}: ${result.message || result.status}\n`),
        );
        if (result.status === "pass") run.passed(item);
        else run.failed(item, failure(result, vscode.Uri.parse(program.id)));
      }
    } catch (error) {
      if (run.token.isCancellationRequested) return;
      for (const each of cases) run.errored(each, new vscode.TestMessage((error as Error).message));
    }
  }
}

function isWanted({ include, exclude }: vscode.TestRunRequest) {
  return (item: vscode.TestItem) => {
    const covers = (other: vscode.TestItem) => other === item || other === item.parent;
    return (include?.some(covers) ?? true) && !exclude?.some(covers);
  };
}

function failure({ status, message, expected, actual, range }: CaseResult, program: vscode.Uri) {
  const shown =
    status === "wrong-output"
      ? vscode.TestMessage.diff(message, expected, actual)
      : new vscode.TestMessage(message);
  if (range) {
    const { line, character } = range.start;
    shown.location = new vscode.Location(program, new vscode.Position(line, character));
  }
  return shown;
}

function folderOf(file: vscode.Uri): vscode.Uri {
  return vscode.Uri.joinPath(file, "..");
}
