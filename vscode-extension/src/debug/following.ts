import * as vscode from "vscode";
import { showPlace } from "../languages.ts";
import type { NextInstruction } from "../listing/marks.ts";
import { asText } from "../messages.ts";
import type { AdapterMessage, FirstError } from "../protocol.ts";

/** What the editor does on the debugger's news, beyond what it does for any debugger. */
export function followSessions(mark: (next?: NextInstruction) => void): vscode.Disposable {
  const followers = new WeakMap<vscode.DebugSession, Follower>();
  return vscode.Disposable.from(
    vscode.debug.registerDebugAdapterTrackerFactory("mez", {
      createDebugAdapterTracker(session) {
        const follower = new Follower(session.configuration);
        followers.set(session, follower);
        return follower;
      },
    }),
    vscode.debug.onDidChangeActiveStackItem((item) => {
      const isPaused = item instanceof vscode.DebugStackFrame;
      mark(isPaused ? followers.get(item.session)?.nextIn(item.frameId) : undefined);
    }),
    vscode.debug.onDidTerminateDebugSession(() => mark()),
  );
}

class Follower implements vscode.DebugAdapterTracker {
  private readonly source: vscode.Uri;
  private readonly instructions = new Map<number, number>();
  /** The document's version that is being debugged, if the editor's listing is that of the run. */
  private version?: number;

  constructor(private readonly configuration: vscode.DebugConfiguration) {
    this.source = vscode.Uri.file(String(configuration.program));
  }

  nextIn(frame: number): NextInstruction | undefined {
    const [index, version] = [this.instructions.get(frame), this.version];
    if (index === undefined || version === undefined) return undefined;
    return { source: this.source, version, index };
  }

  onDidSendMessage({ event, command, message, body }: AdapterMessage): void {
    if (event === "mez/input") {
      void vscode.commands.executeCommand("workbench.panel.repl.view.focus");
    } else if (body?.diagnostic) {
      void showFirstError(message ?? "", body.diagnostic);
    } else if (command === "launch" || command === "restart") {
      this.version = this.configuration.intBits ? undefined : savedVersion(this.source);
    }
    for (const { id, instructionPointerReference } of body?.stackFrames ?? []) {
      this.instructions.set(id, Number(instructionPointerReference));
    }
  }
}

function savedVersion(source: vscode.Uri): number | undefined {
  const document = vscode.workspace.textDocuments.find(({ uri }) => uri.fsPath === source.fsPath);
  return document?.isDirty ? undefined : document?.version;
}

async function showFirstError(refusal: string, { source, line, column }: FirstError) {
  void vscode.window.showErrorMessage(asText(refusal));
  const start = new vscode.Position(line - 1, column - 1);
  await showPlace(vscode.Uri.file(source.path), new vscode.Range(start, start));
}
