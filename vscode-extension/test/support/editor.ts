import { execFileSync } from "node:child_process";
import { mkdtempSync } from "node:fs";
import { basename, join } from "node:path";
import { type Browser, chromium, type Locator, type Page } from "playwright-core";
import { Installation, write } from "./installation.ts";
import { PATIENCE_MS, until } from "./until.ts";

export const TERMINAL = ".terminal-wrapper.active .xterm-rows > div";
export const NOTIFICATION = ".notification-list-item-message";
export const HOVER = ".monaco-hover:visible";
export const SQUIGGLE = ".editor-instance .squiggly-error";
export const SOURCE = ".editor-group-container.active .editor-instance .view-line";
export const DEBUG_CONSOLE = ".repl .monaco-list-row";
export const VARIABLES = ".debug-variables .monaco-list-row";
export const LISTING = '.monaco-editor[data-uri^="mez-listing"] .view-line';
export const FIXES = ".action-widget .monaco-list-row.focused";
export const SUGGESTION = ".suggest-widget.visible .monaco-list-row.focused";
export const TOOLBAR = ".debug-toolbar:visible";
export const POSITION = "#status\\.editor\\.selection";
export const LANGUAGE = "#status\\.editor\\.mode";

const TRUST = "Yes, I trust";
export const DISTRUST = "No, I don't trust";

const TAB = ".editor-group-container .tab";
const PICKER = ".quick-input-widget:visible";

/** Real VS Code in Chromium, driven by keys and mouse as a user would. */
export class Editor {
  readonly installation = new Installation();
  page!: Page;
  folder = "";
  private address = "";
  private browser?: Browser;

  async start(settings: object = {}, viewport = { width: 1280, height: 800 }): Promise<void> {
    this.address = await this.installation.start(settings);
    const executablePath = execFileSync("sh", ["-c", "command -v chromium"]).toString().trim();
    this.browser = await chromium.launch({ executablePath, timeout: PATIENCE_MS });
    const permissions = ["clipboard-read", "clipboard-write"];
    this.page = await this.browser.newPage({ viewport, permissions });
    this.page.setDefaultTimeout(PATIENCE_MS);
  }

  /** Ends the window's extensions, as closing it does, and starts them anew in a new folder. */
  async openFolder(settings: object = {}, trust = TRUST): Promise<void> {
    this.folder = join(mkdtempSync(join(this.installation.home, "course-")), "lesson");
    write(join(this.folder, ".vscode/settings.json"), JSON.stringify(settings));
    await this.page.goto(`${this.address}?folder=${this.folder}`);
    await this.page.locator(".monaco-dialog-box .monaco-button", { hasText: trust }).click();
  }

  async openEmptyWindow(): Promise<void> {
    this.folder = "";
    await this.page.goto(`${this.address}?ew=true`);
  }

  async stop(): Promise<void> {
    await this.browser?.close();
    this.installation.remove();
  }

  /** Closes every editor, dropping its changes, and every message. */
  async tidy(): Promise<void> {
    for (let tabs = await this.page.locator(TAB).count(); tabs > 0; tabs--) {
      await this.command("View: Revert and Close Editor");
      await this.counts(TAB, tabs - 1);
    }
    if (await this.page.locator(NOTIFICATION).count()) {
      await this.command("Notifications: Clear All Notifications");
    }
  }

  async open(name: string, text: string | Buffer): Promise<void> {
    write(join(this.folder, name), text);
    await this.pick(join(this.folder, name), basename(name));
    await this.sees(".editor-group-container.active .tab.active", basename(name));
    await this.sees(SOURCE, /^[ -~]*/.exec(text.toString().trim())?.[0].trim() ?? "");
  }

  async newFile(name: string): Promise<void> {
    await this.page.locator(".explorer-folders-view").hover();
    await this.button("New File...").click();
    await this.page.locator(".explorer-folders-view input").fill(name);
    await this.press("Enter");
    await this.sees(".editor-group-container.active .tab.active", name);
  }

  async command(title: string): Promise<void> {
    await this.pick(`>${title}`, title);
  }

  /** Chooses from the list that is open. */
  async choose(label: string): Promise<void> {
    await this.page.locator(`${PICKER} input`).fill(label);
    await this.row(label).click();
  }

  /** Types into the input box, once it asks this. */
  async answer(question: RegExp, text: string): Promise<void> {
    await this.sees(`${PICKER} .quick-input-message`, question);
    await this.page.locator(`${PICKER} input`).fill(text);
    await this.press("Enter");
  }

  async colourOf(word: string): Promise<string> {
    const token = this.page.locator(`${SOURCE} span span`, {
      hasText: new RegExp(`\\b${word}\\b`),
    });
    return token.first().evaluate((element) => getComputedStyle(element).color);
  }

  /** A menu ignores a click that comes right after it has opened, but never a key. */
  async chooseInMenu(label: string): Promise<void> {
    await this.page.getByRole("menuitem", { name: label }).hover();
    await this.press("Enter");
  }

  async goTo(line: number, column = 1): Promise<void> {
    await this.pick(`:${line}:${column}`, new RegExp(`line ${line}\\b`, "i"));
    await this.sees(POSITION, `Ln ${line},`);
  }

  /** Opens the hover at the cursor. */
  async hover(expected: string | RegExp): Promise<void> {
    await this.repeat(() => this.press("Escape", "Control+k", "Control+i"), HOVER, expected);
  }

  button(name: string): Locator {
    return this.page.getByRole("button", { name: new RegExp(`^${name}( \\(|$)`) }).first();
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  async type(text: string): Promise<void> {
    await this.page.keyboard.type(text);
  }

  /** At a typist's speed, so that suggestions and diagnostics come between the keys. */
  async typeSlowly(text: string): Promise<void> {
    await this.page.keyboard.type(text, { delay: 60 });
  }

  /** Gives a function that says whether `selector` has matched at any moment since. */
  async watchFor(selector: string): Promise<() => Promise<boolean>> {
    const watch = await this.page.evaluateHandle((selector) => {
      const state = { seen: false };
      const observer = new MutationObserver(() => {
        state.seen ||= document.querySelector(selector) !== null;
      });
      observer.observe(document.body, { childList: true, subtree: true });
      return { state, observer };
    }, selector);
    return () =>
      watch.evaluate(({ state, observer }) => {
        observer.disconnect();
        return state.seen;
      });
  }

  /** For a person to look at. */
  async picture(name: string): Promise<void> {
    await this.page.screenshot({ path: `.vscode-test/pictures/${name.replace(/\W+/g, "-")}.png` });
  }

  /** Waits for text among the elements of `selector`, which count as one line each. */
  async sees(selector: string, expected: string | RegExp): Promise<void> {
    await until(
      async () => matches(await this.text(selector), expected),
      async () => `${String(expected)} in ${selector}, which has:\n${await this.text(selector)}`,
    );
  }

  /** Repeats `action` until its effect shows: a key does nothing while the server is starting. */
  async repeat(action: () => Promise<void>, selector: string, expected: string | RegExp) {
    let next = 0;
    await until(
      async () => {
        if (matches(await this.text(selector), expected)) return true;
        if (Date.now() < next) return false;
        await action();
        next = Date.now() + 5000;
        return false;
      },
      async () => `${String(expected)} in ${selector}, which has:\n${await this.text(selector)}`,
    );
  }

  async counts(selector: string, count: number): Promise<void> {
    const elements = this.page.locator(selector);
    await until(
      async () => (await elements.count()) === count,
      async () => `${count} of ${selector}, but there are ${await elements.count()}`,
    );
  }

  /** From top to bottom: VS Code keeps an editor's lines in the page in any order. */
  async text(selector: string): Promise<string> {
    const lines = await this.page
      .locator(selector)
      .evaluateAll((elements) =>
        elements
          .sort((a, b) => a.getBoundingClientRect().top - b.getBoundingClientRect().top)
          .map((element) => element.textContent),
      );
    return lines.map((line) => line.replaceAll("\u00a0", " ").trimEnd()).join("\n");
  }

  /** Opens the quick-open box afresh until it lists the choice: extensions register late. */
  private async pick(query: string, label: string | RegExp): Promise<void> {
    await until(
      async () => {
        try {
          const quickly = { timeout: 5000 };
          await this.press("F1");
          await this.page.locator(`${PICKER} input`).fill(query, quickly);
          await this.row(label).waitFor(quickly);
          return true;
        } catch {
          await this.press("Escape");
          return false;
        }
      },
      () => `${String(label)} in the list for ${query}`,
    );
    await this.row(label).click();
  }

  private row(label: string | RegExp): Locator {
    const name = this.page.locator(".label-name").getByText(label, { exact: true });
    return this.page.locator(`${PICKER} .monaco-list-row`).filter({ has: name }).first();
  }
}

function matches(text: string, expected: string | RegExp): boolean {
  return typeof expected === "string" ? text.includes(expected) : expected.test(text);
}
