/** Run and Stop. The language server runs the program, in a worker of its own. */

import type { Range } from "vscode-languageserver-protocol";
import { button, byId, enable, make, setText } from "../dom.ts";
import { blamesToml } from "../editor/diagnostics.ts";
import { spanOf } from "../editor/editor.ts";
import type { Workbench } from "../editor/workbench.ts";
import { messageOf, type Server } from "../server.ts";
import { Output } from "./output.ts";

const ENDINGS = {
  ok: "Finished",
  stopped: "Stopped",
  "compile-error": "The program cannot start",
  "runtime-error": "Ended with an error",
  timeout: "Out of time",
};

const BROKEN_TOML = ["the mez.toml has errors", "mend them first; they are listed above"] as const;

const ERRORS = "mez/playground/errors";

interface Run {
  isStopped: boolean;
}

interface Answer {
  status: keyof typeof ENDINGS;
  error?: { message: string; help?: string };
}

interface Report {
  text: string;
  code: string;
  range: Range;
}

export class Runner {
  private readonly output = new Output();
  /** Settles when the latest run has ended. */
  private ended = Promise.resolve();
  /** The latest, until it ends or is stopped. It may be waiting for the last one to end. */
  private wanted?: Run;
  /** That which the server is busy with. */
  private current?: Run;

  constructor(
    private readonly server: Server,
    private readonly workbench: Workbench,
    private readonly explain: (code: string) => void,
  ) {
    server.on("mez/output", ({ text, stream }: { text: string; stream: string }) => {
      if (this.current?.isStopped) return;
      this.output.write(text, stream === "stdout" ? "" : "faint");
    });
    server.on("mez/input", async () => {
      if (this.current?.isStopped) return null;
      this.say("Waiting for input");
      const line = await this.output.ask();
      this.say("Running…");
      return line === null ? null : { text: `${line}\n` };
    });
  }

  run(name: string): void {
    this.stop();
    const run = { isStopped: false };
    this.wanted = run;
    this.output.clear();
    enable("stop", true);
    this.say(this.server.isReady ? "Running…" : "Starts as soon as MEZ has loaded…");
    this.ended = this.ended.then(() => this.perform(run, name));
  }

  stop(): void {
    if (!this.wanted) return;
    this.wanted.isStopped = true;
    if (this.current) void this.command("mez.stop", {});
    this.finish(ENDINGS.stopped);
  }

  /** For another program. */
  reset(): void {
    this.stop();
    this.output.clear();
    byId("output").classList.add("unused");
    this.say("");
  }

  private async perform(run: Run, name: string): Promise<void> {
    await this.server.client.initializing;
    if (run.isStopped) return;
    this.current = run;
    this.say("Running…");
    const { uri, view } = this.workbench.source;
    try {
      const text = view.state.doc;
      const { status, error } = await this.command<Answer>("mez.run", { uri });
      const params = { textDocument: { uri }, name };
      const isPlaced = error && text === view.state.doc;
      const reports = isPlaced && (await this.server.ask<Report[] | null>(ERRORS, params));
      if (run !== this.wanted) return;
      this.finish(ENDINGS[status]);
      if (reports && reports.length) this.report(reports);
      else if (error && blamesToml(error.message, uri)) this.complain(...BROKEN_TOML);
      else if (error) this.complain(error.message, error.help);
    } catch (error) {
      if (run !== this.wanted) return;
      this.finish(ENDINGS["runtime-error"]);
      this.complain(messageOf(error));
    } finally {
      this.current = undefined;
    }
  }

  private report(reports: Report[]): void {
    const { source } = this.workbench;
    const elements = reports.map(({ text, code, range }) => {
      const goTo = () => this.workbench.goTo(source, spanOf(source.view.state.doc, range).from);
      const [head = "", ...rest] = text.trimEnd().split("\n");
      return make(
        "div",
        "report",
        make("strong", "", `${head}\n`),
        `${rest.join("\n")}\n`,
        make(
          "div",
          "row",
          button("", goTo, `Go to line ${range.start.line + 1}`),
          button("quiet", () => this.explain(code), "Explain"),
        ),
      );
    });
    for (const element of elements) this.output.add(element);
    if (elements[0]) this.output.scrollTo(elements[0]);
  }

  private complain(message: string, help?: string): void {
    const head = make("strong", "", `error: ${message}\n`);
    const element = make("div", "report", head, help && `help: ${help}\n`);
    this.output.add(element);
    this.output.scrollTo(element);
  }

  private finish(ending: string): void {
    this.wanted = undefined;
    this.output.closeInput();
    enable("stop", false);
    this.say(ending);
  }

  private command<Result>(command: string, argument: object): Promise<Result> {
    return this.server.ask("workspace/executeCommand", { command, arguments: [argument] });
  }

  private say(text: string): void {
    setText(byId("run-status"), text);
  }
}
