import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import {
  DEBUG_CONSOLE,
  FIXES,
  LISTING,
  POSITION,
  SOURCE,
  SQUIGGLE,
  TERMINAL,
  TOOLBAR,
  VARIABLES,
} from "./support/editor.ts";
import { write } from "./support/installation.ts";
import { editor, scenario } from "./support/session.ts";

const PROGRAM = '.monaco-editor[data-uri$="/hello.mez"] .view-line';

async function step(title: string, button?: string): Promise<void> {
  const step = editor.page.locator(".getting-started-step", { hasText: title });
  if (!(await step.getAttribute("class"))?.includes("expanded")) await step.locator("h3").click();
  if (button) await step.getByRole("button", { name: button }).click();
}

scenario("the walkthrough can be followed from start to end, with no folder open", async () => {
  await editor.openEmptyWindow();
  await editor.command("Welcome: Open Walkthrough...");
  await editor.choose("Get Started with MEZ");
  await step("Open an example", "New File from Example");
  await editor.choose("hello.mez");
  await editor.sees(PROGRAM, "Hello, world!");

  await step("Run it", "Run on VM");
  await editor.sees(TERMINAL, "Running hello.mez\nHello, world!");

  await step("Make a mistake");
  // The walkthrough takes the focus once more when it has drawn a step.
  const atLineEnd = (key: string) => async () => {
    await editor.page.locator(PROGRAM, { hasText: "Hello," }).click();
    await editor.press("End", key);
  };
  await editor.repeat(atLineEnd("Backspace"), PROGRAM, 'world!")\n');
  await editor.counts(SQUIGGLE, 1);
  await editor.repeat(atLineEnd("Control+."), FIXES, '";"');
  await editor.press("Enter");
  await editor.counts(SQUIGGLE, 0);

  await step("Watch the machine", "Show Assembly");
  await editor.sees(LISTING, "Hello, world!");
  await editor.sees(PROGRAM, "Hello, world!");
  await step("Watch the machine", "Step Through");
  await editor.counts(".debug-top-stack-frame-line", 1);
  await editor.press("F10");
  await editor.sees(DEBUG_CONSOLE, "Hello, world!");
  await editor.sees(POSITION, "Ln 4,");
  await editor.press("ArrowDown", "F9", "F5");
  await editor.sees(VARIABLES, /apples\W+3/);
  await editor.sees(POSITION, "Ln 5,");
  await editor.sees(LISTING, "apples");
  await editor.picture("walkthrough");
  await editor.press("Shift+F5");
  await editor.counts(TOOLBAR, 0);
});

scenario("an example never replaces a file", async () => {
  const own = join(editor.folder, "fibonacci.fnc");
  write(own, "// mine\n");
  await editor.command("MEZ: New File from Example");
  await editor.choose("fibonacci.fnc");
  await editor.sees(SOURCE, "int fibonacci");
  await editor.press("Control+F5");
  await editor.sees(TERMINAL, "6765");
  assert.equal(readFileSync(own, "utf8"), "// mine\n");
});
