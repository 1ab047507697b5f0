/** A tab with the playground in it, used as a person would: by what things are called. */

import type Axe from "axe-core";
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import type { Locator, Page } from "playwright-core";

export class Tab {
  /** Uncaught, in the page. */
  readonly errors: Error[] = [];
  readonly editor: Locator;
  readonly output: Locator;
  readonly problems: Locator;

  constructor(readonly page: Page) {
    page.on("pageerror", (error) => this.errors.push(error));
    this.editor = page.getByRole("textbox", { name: "Program", exact: true });
    this.output = page.getByRole("log", { name: "Output" });
    this.problems = page.getByRole("region", { name: "Problems" });
  }

  async visit(url: string): Promise<void> {
    await this.page.goto(url);
    await this.editor.or(this.page.getByRole("textbox", { name: "mez.toml" })).waitFor();
  }

  async ready(): Promise<void> {
    await this.page.getByRole("progressbar").waitFor({ state: "hidden" });
  }

  /** As a link that is followed in this tab. */
  async open(code: string, lang = "mez", more = ""): Promise<void> {
    const fragment = `#lang=${lang}${more}&code=${encodeURIComponent(code)}`;
    await this.page.evaluate(async (fragment) => {
      history.replaceState(null, "", location.pathname);
      const changed = new Promise((resolve) => addEventListener("hashchange", resolve));
      location.hash = fragment;
      await changed;
    }, fragment);
  }

  async text(): Promise<string> {
    const lines = await this.editor
      .locator(".cm-line:not(:has(.cm-placeholder))")
      .allTextContents();
    return lines.join("\n");
  }

  async replaceText(text: string): Promise<void> {
    await this.editor.focus();
    await this.page.keyboard.press("Control+a");
    await this.page.keyboard.insertText(text);
  }

  button(name: string): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  async view(name: string): Promise<Locator> {
    await this.page.getByRole("tab", { name, exact: true }).click();
    return this.page.getByRole("tabpanel", { name });
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Presses Run, and gives the output once the run has ended so. */
  async run(typed: string[] = [], ending = "Finished"): Promise<string> {
    await this.button("Run").click();
    for (const line of typed) await this.answer(line);
    return this.ending(ending);
  }

  async answer(line: string): Promise<void> {
    await this.ending("Waiting for input");
    await this.page.keyboard.type(`${line}\n`);
  }

  /** Into the program's input. */
  async paste(text: string): Promise<void> {
    await this.output.getByRole("textbox").evaluate((field, text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text", text);
      field.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
    }, text);
  }

  async ending(status: string | RegExp): Promise<string> {
    await this.page.locator("#run-status", { hasText: status }).waitFor();
    return (await this.page.locator("#printed").textContent()) ?? "";
  }

  async checkAccessibility(): Promise<void> {
    await this.page.evaluate(readFileSync("node_modules/axe-core/axe.min.js", "utf8"));
    const { violations } = await this.page.evaluate(() =>
      (window as unknown as { axe: typeof Axe }).axe.run(),
    );
    const found = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
    assert.deepEqual(found, []);
  }
}
