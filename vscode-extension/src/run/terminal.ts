import { stripVTControlCharacters } from "node:util";
import * as vscode from "vscode";
import { showPlace } from "../languages.ts";
import { Keyboard } from "./keyboard.ts";
import { BRACKETED_PASTE, CLEAR, printable, type Style, styled } from "./screen.ts";

/** The "MEZ" terminal. Runs share it, and it comes back when the user has closed it. */
export class RunTerminal {
  private readonly screen = new vscode.EventEmitter<string>();
  private readonly links: vscode.Disposable;
  private terminal?: Promise<vscode.Terminal>;
  private keyboard?: Keyboard;
  private error?: { place: string; location: vscode.Location };
  private atLineStart = true;

  constructor(private readonly interrupt: () => void) {
    this.links = vscode.window.registerTerminalLinkProvider({
      provideTerminalLinks: ({ line }) => {
        const place = this.error?.place;
        if (!place || !line.startsWith(place)) return [];
        return [new vscode.TerminalLink(0, place.length, "Go to the error")];
      },
      handleTerminalLink: async () => {
        if (!this.error) return;
        const { uri, range } = this.error.location;
        await showPlace(uri, range);
      },
    });
  }

  async begin(heading: string): Promise<void> {
    const terminal = await (this.terminal ??= this.open());
    terminal.show();
    this.error = undefined;
    this.keyboard = new Keyboard((echo) => this.write(echo), this.interrupt);
    this.screen.fire(CLEAR + BRACKETED_PASTE);
    this.print(`${heading}\n`, "faint");
  }

  print(text: string, style: Style): void {
    this.write(styled(printable(text), style));
  }

  /** A line with its line end, or null at the end of the input. */
  async readLine(): Promise<string | null> {
    return this.keyboard ? this.keyboard.readLine() : null;
  }

  /** The text `place` becomes a link to `location`. */
  printError(message: string, place: string, location: vscode.Location): void {
    this.error = { place, location };
    this.startLine();
    this.print(place, "link");
    this.print(": ", "plain");
    this.print("error", "error");
    this.print(`: ${message}\n`, "plain");
  }

  end(ending: string): void {
    this.startLine();
    this.keyboard?.close();
    this.keyboard = undefined;
    this.print(`${ending}\n`, "faint");
  }

  dispose(): void {
    this.links.dispose();
    this.screen.dispose();
  }

  private write(data: string): void {
    const text = stripVTControlCharacters(data);
    if (text) this.atLineStart = text.endsWith("\n");
    this.screen.fire(data);
  }

  private startLine(): void {
    if (!this.atLineStart) this.print("\n", "plain");
  }

  /** A terminal loses what is written before it has opened. */
  private open(): Promise<vscode.Terminal> {
    return new Promise((resolve) => {
      const terminal = vscode.window.createTerminal({
        name: "MEZ",
        iconPath: new vscode.ThemeIcon("play"),
        isTransient: true,
        pty: {
          onDidWrite: this.screen.event,
          open: () => resolve(terminal),
          close: () => {
            this.terminal = undefined;
            this.interrupt();
          },
          handleInput: (keys: string) => this.keyboard?.press(keys),
        },
      });
      terminal.show();
    });
  }
}
