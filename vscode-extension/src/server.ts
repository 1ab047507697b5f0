import * as vscode from "vscode";
import {
  CloseAction,
  DidChangeConfigurationNotification,
  ErrorAction,
  LanguageClient,
  type StaticFeature,
  State,
} from "vscode-languageclient/node";
import { linkCode } from "./diagnostics/explanations.ts";
import { Holding } from "./diagnostics/holding.ts";
import { isOurs, languages, LISTING_SCHEME, onEachDocument } from "./languages.ts";
import { PYTHON_SETTING, type Python } from "./python.ts";

/** A server that stops twice within this time is not started again unasked. */
const PROBATION_MS = 60_000;

/** The language server. It starts when it is first needed. */
export class Server {
  private starting?: Promise<LanguageClient | undefined>;
  private readonly log = vscode.window.createOutputChannel("MEZ", { log: true });
  private readonly subscriptions: vscode.Disposable;
  private readonly holding = new Holding();
  private hasOpenedProgram = false;
  private lastDeath = 0;

  constructor(private readonly python: Python) {
    this.subscriptions = vscode.Disposable.from(
      this.log,
      this.holding,
      onEachDocument((document) => {
        if (!isOurs(document) || this.hasOpenedProgram) return;
        this.hasOpenedProgram = true;
        void this.client();
      }),
      vscode.workspace.onDidChangeConfiguration(async (change) => {
        if (change.affectsConfiguration(PYTHON_SETTING)) {
          python.forget();
          if (this.starting) await this.restart();
        } else if (change.affectsConfiguration("mez")) await this.sendSettings();
      }),
    );
  }

  /** For what the user asked for: tells them when Python is missing. */
  async client(): Promise<LanguageClient | undefined> {
    const client = await this.clientIfPossible();
    if (!client && !(await this.python.launcher("lsp"))) void this.python.reportMissing();
    return client;
  }

  clientIfPossible(): Promise<LanguageClient | undefined> {
    return (this.starting ??= this.start());
  }

  /** For work in the background. */
  async clientIfStarted(): Promise<LanguageClient | undefined> {
    return this.starting;
  }

  async restart(): Promise<void> {
    this.python.forget();
    this.starting = this.stop().then(() => this.start());
    await this.client();
  }

  async dispose(): Promise<void> {
    await this.stop();
    this.subscriptions.dispose();
  }

  private async start(): Promise<LanguageClient | undefined> {
    const launcher = await this.python.launcher("lsp");
    if (!launcher) return undefined;
    this.log.info(`Starting with ${launcher.command}`);
    const client = new QuietClient("mez", "MEZ", launcher, {
      documentSelector: ["file", "untitled", LISTING_SCHEME].flatMap((scheme) =>
        languages.map(({ id }) => ({ scheme, language: id })),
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
          setTimeout(() => void this.recover());
          return { action: CloseAction.DoNotRestart };
        },
      },
    });
    client.registerFeature(ownCapabilities);
    return client.start().then(
      () => client,
      () => undefined,
    );
  }

  private async recover(): Promise<void> {
    const keepsStopping = Date.now() - this.lastDeath < PROBATION_MS;
    this.lastDeath = Date.now();
    this.starting = keepsStopping ? undefined : this.start();
    if (keepsStopping) {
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
