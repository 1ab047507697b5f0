import * as vscode from "vscode";
import {
  DidChangeConfigurationNotification,
  LanguageClient,
  type StaticFeature,
  State,
} from "vscode-languageclient/node";
import { isOurs, languages, onEachDocument } from "./languages.ts";
import { PYTHON_SETTING, type Python } from "./python.ts";

export const LISTING_SCHEME = "mez-listing";

/** The language server. It starts when it is first needed. */
export class Server {
  private starting?: Promise<LanguageClient | undefined>;
  private readonly log = vscode.window.createOutputChannel("MEZ", { log: true });
  private readonly subscriptions: vscode.Disposable;
  private hasOpenedProgram = false;

  constructor(private readonly python: Python) {
    this.subscriptions = vscode.Disposable.from(
      this.log,
      onEachDocument((document) => {
        if (!isOurs(document) || this.hasOpenedProgram) return;
        this.hasOpenedProgram = true;
        void this.client();
      }),
      vscode.workspace.onDidChangeConfiguration(async (change) => {
        if (change.affectsConfiguration(PYTHON_SETTING)) await this.restart();
        else if (change.affectsConfiguration("mez")) await this.sendSettings();
      }),
    );
  }

  /** For what the user asked for: tells them when Python is missing. */
  async client(): Promise<LanguageClient | undefined> {
    const client = await this.clientIfPossible();
    if (!client) void this.python.reportMissing();
    return client;
  }

  clientIfPossible(): Promise<LanguageClient | undefined> {
    return (this.starting ??= this.start());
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
    const client = new LanguageClient("mez", "MEZ", launcher, {
      documentSelector: ["file", "untitled", LISTING_SCHEME].flatMap((scheme) =>
        languages.map(({ id }) => ({ scheme, language: id })),
      ),
      initializationOptions: settings,
      outputChannel: this.log,
    });
    client.registerFeature(streamedRuns);
    await client.start();
    return client;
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

function settings() {
  return { mez: vscode.workspace.getConfiguration().get("mez") };
}

const streamedRuns: StaticFeature = {
  fillClientCapabilities(capabilities) {
    capabilities.experimental = { mezRun: true };
  },
  getState: () => ({ kind: "static" }),
  initialize() {},
  clear() {},
};
