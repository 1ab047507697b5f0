import * as vscode from "vscode";
import {
  CloseAction,
  DidChangeConfigurationNotification,
  ErrorAction,
  LanguageClient,
  type RequestParam,
  type RequestType,
  type StaticFeature,
  State,
} from "vscode-languageclient/node";
import { linkCode } from "./diagnostics/explanations.ts";
import { Holding } from "./diagnostics/holding.ts";
import { DEFINITION, isOurs, languages, LISTING_SCHEME, onEachDocument } from "./languages.ts";
import { courseChangedNotification } from "./protocol.ts";
import { PYTHON_SETTING } from "./python.ts";
import type { Runtime } from "./runtime.ts";

/** A server that stops twice within this time is not started again unasked. */
const PROBATION_MS = 180_000;

/** The language server. It starts when it is first needed. */
export class Server {
  private starting?: Promise<LanguageClient | undefined>;
  private readonly courseChanged = new vscode.EventEmitter<void>();
  readonly onCourseChanged = this.courseChanged.event;
  private readonly subscriptions: vscode.Disposable;
  private readonly holding = new Holding();
  private hasGivenUp = false;
  private lastDeath = 0;

  constructor(
    private readonly runtime: Runtime,
    private readonly log: vscode.LogOutputChannel,
  ) {
    this.subscriptions = vscode.Disposable.from(
      this.courseChanged,
      this.holding,
      onEachDocument((document) => {
        const isServed = isOurs(document) || document.languageId === DEFINITION.id;
        if (isServed && !this.hasGivenUp) void this.client();
      }),
      vscode.workspace.onDidChangeConfiguration(async (change) => {
        if (change.affectsConfiguration(PYTHON_SETTING)) {
          runtime.forget();
          if (this.starting) await this.restart();
        } else if (change.affectsConfiguration("mez")) await this.sendSettings();
      }),
    );
  }

  /** Nothing if it cannot start, of which the user is told. */
  client(): Promise<LanguageClient | undefined> {
    return (this.starting ??= this.start());
  }

  async clientIfStarted(): Promise<LanguageClient | undefined> {
    return this.starting;
  }

  /** For work in the background, which a failure only leaves undone. */
  async ask<P, R>(type: RequestType<P, R, void>, params: RequestParam<P>): Promise<R | undefined> {
    if (this.hasGivenUp) return undefined;
    try {
      return await (await this.client())?.sendRequest(type, params);
    } catch (error) {
      this.log.warn(String(error));
      return undefined;
    }
  }

  async restart(): Promise<void> {
    this.runtime.forget();
    this.starting = this.stop().then(() => this.start());
    await this.starting;
  }

  async dispose(): Promise<void> {
    await this.stop();
    this.subscriptions.dispose();
  }

  private async start(): Promise<LanguageClient | undefined> {
    this.hasGivenUp = false;
    // A server that dies as it starts is heard of twice.
    let recovery: NodeJS.Timeout | undefined;
    const died = () => void (recovery ??= setTimeout(() => void this.recover()));
    const client = new QuietClient("mez", "MEZ", await this.runtime.launcher("lsp"), {
      documentSelector: ["file", "untitled", LISTING_SCHEME].flatMap((scheme) =>
        [...languages, DEFINITION].map(({ id }) => ({ scheme, language: id })),
      ),
      initializationOptions: settings,
      outputChannel: this.log,
      connectionOptions: { messageStrategy: this.holding },
      middleware: {
        handleDiagnostics: (uri, diagnostics, show) => {
          diagnostics.forEach(linkCode);
          show(uri, diagnostics);
        },
      },
      errorHandler: {
        error: () => ({ action: ErrorAction.Continue }),
        closed: () => {
          died();
          return { action: CloseAction.DoNotRestart };
        },
      },
    });
    client.registerFeature(ownCapabilities);
    client.onNotification(courseChangedNotification, () => this.courseChanged.fire());
    const progress = { location: vscode.ProgressLocation.Window, title: "Starting MEZ" };
    return vscode.window.withProgress(progress, () => client.start()).then(() => client, died);
  }

  private async recover(): Promise<void> {
    this.hasGivenUp = Date.now() - this.lastDeath < PROBATION_MS;
    this.lastDeath = Date.now();
    this.runtime.forget();
    this.starting = this.hasGivenUp ? undefined : this.start();
    if (this.hasGivenUp) {
      const choice = await vscode.window.showErrorMessage(
        "MEZ's server keeps stopping: restart it, and if that does not help, look at its log.",
        "Restart",
        "Show Log",
      );
      if (choice === "Restart") await this.restart();
      else if (choice) this.log.show();
    } else if (await this.starting) {
      void vscode.window.showWarningMessage(
        "MEZ's server stopped and has been started again: if a program was running, run it again.",
      );
    }
  }

  private async sendSettings(): Promise<void> {
    const client = await this.starting;
    await client?.sendNotification(DidChangeConfigurationNotification.type, {
      settings: settings(),
    });
  }

  private async stop(): Promise<void> {
    try {
      const client = await this.starting;
      if (client?.state === State.Running) await client.stop();
    } catch (error) {
      // A server that is broken or stuck must not prevent the next one. The client kills it.
      this.log.warn(String(error));
    }
  }
}

/** The library would show several notifications for one failure, in its own terms. */
class QuietClient extends LanguageClient {
  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }
}

function settings() {
  return { mez: vscode.workspace.getConfiguration().get("mez") };
}

const ownCapabilities: StaticFeature = {
  fillClientCapabilities(capabilities) {
    capabilities.experimental = {
      mezRun: true,
      mezReopen: 'click the encoding in the status bar, and choose "Reopen with Encoding"',
    };
  },
  getState: () => ({ kind: "static" }),
  initialize() {},
  clear() {},
};
