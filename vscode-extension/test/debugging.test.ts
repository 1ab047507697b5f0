import assert from "node:assert/strict";
import {
  DEBUG_CONSOLE,
  LISTING,
  NOTIFICATION,
  POSITION,
  SOURCE,
  TOOLBAR,
  VARIABLES,
} from "./support/editor.ts";
import { editor, scenario } from "./support/session.ts";
import { until } from "./support/until.ts";

const PROGRAM = [
  "Num count;",
  'print("How many?");',
  "scan(Num, count);",
  "count = count + 1;",
  "count = count * 2;",
  'print("Result: ", count);',
].join("\n");

const NEXT_INSTRUCTION = ".disassembly-view .monaco-list-row:has(.codicon-debug-stackframe)";
const DIALOG = ".monaco-dialog-box";

scenario("F5 takes typed input, stops at a breakpoint, and steps back", async () => {
  await editor.open("debug.mez", PROGRAM);
  await editor.goTo(5);
  await editor.press("F9");
  await editor.counts(".monaco-editor .codicon-debug-breakpoint", 1);
  await editor.press("F5");

  await editor.sees(DEBUG_CONSOLE, "How many?");
  await editor.counts(".repl-input-wrapper:focus-within", 1);
  await editor.press("2", "0", "Enter");
  await editor.sees(VARIABLES, /count\W+21/);
  await editor.sees(SOURCE, "count = 21");

  await editor.button("Step Back").click();
  await editor.sees(POSITION, "Ln 4,");
  await editor.sees(VARIABLES, /count\W+20/);

  await editor.command("Remove All Breakpoints");
  await editor.button("Continue").click();
  await editor.sees(DEBUG_CONSOLE, "Result: 42");
  await editor.counts(TOOLBAR, 0);
});

scenario("a run-time error pauses, and going backwards finds its cause", async () => {
  await editor.open("cause.mez", "Num n = 4;\nn = n - 4;\nprint(n);\nprint(1 / n);\n");
  await editor.press("F5");
  await editor.sees(DEBUG_CONSOLE, "division-by-zero");
  await editor.sees(POSITION, "Ln 4,");

  await editor.page.locator(VARIABLES, { hasText: /^n\W+0/ }).click({ button: "right" });
  await editor.chooseInMenu("Break on Value Change");
  await editor.counts(".debug-breakpoints .codicon-debug-breakpoint-data", 1);
  await editor.button("Reverse").click();
  await editor.sees(POSITION, "Ln 2,");
  await editor.sees(VARIABLES, /n\W+4/);

  await editor.command("Remove All Breakpoints");
  await editor.press("Shift+F5");
  await editor.counts(TOOLBAR, 0);
});

scenario("the disassembly view steps by instruction", async () => {
  await editor.open("slow.msct", "{\n    write 11 + 22;\n}\n");
  await editor.goTo(2);
  await editor.press("F9", "F5");
  await editor.sees(VARIABLES, "Loadi 11");
  await editor.page.locator(SOURCE, { hasText: "write" }).click({ button: "right" });
  await editor.chooseInMenu("Open Disassembly View");
  await editor.sees(NEXT_INSTRUCTION, "Loadi 11");
  await editor.press("F10");
  await editor.sees(NEXT_INSTRUCTION, "Loadi 22");
  await editor.command("Remove All Breakpoints");
  await editor.press("Shift+F5");
  await editor.counts(TOOLBAR, 0);
});

scenario("one click starts stepping, and the assembly marks the next instruction", async () => {
  const marks = (instruction: string) =>
    until(
      async () => (await nextInListing()) === instruction,
      async () => `${instruction}, but the mark is on "${await nextInListing()}"`,
    );
  await editor.open("marked.msct", "{\n    write 11;\n    write 22;\n}\n");
  await editor.button("Step Through").click();
  await editor.sees(POSITION, "Ln 2,");
  await editor.command("MEZ: Show Assembly");
  await marks("Loadi 11");
  await editor.press("F10");
  await marks("Loadi 22");
  await editor.picture("next instruction");
  await editor.button("Step Back").click();
  await marks("Loadi 11");
  await editor.press("Shift+F5");
  await marks("");
  await editor.counts(TOOLBAR, 0);
});

scenario("F5 on a program with errors goes to the first, and offers no launch.json", async () => {
  await editor.open("wrong.mez", 'print("fine");\nprint(x);\nprint(y);\n');
  const sawDialog = await editor.watchFor(DIALOG);
  await editor.press("F5");
  await editor.sees(NOTIFICATION, /^wrong.mez cannot start: .* on line 2: variable "x"/);
  await editor.sees(POSITION, "Ln 2, Col 7");
  await editor.counts(TOOLBAR, 0);
  assert.ok(!(await sawDialog()));
});

scenario("a launch configuration may name its program relative to the folder", async () => {
  const launch = {
    type: "mez",
    request: "launch",
    name: "Twenty",
    program: "src/relative.mez",
    stdin: "20",
    internalConsoleOptions: "openOnSessionStart",
  };
  await editor.openFolder({ launch: { configurations: [launch] } });
  await editor.open("src/relative.mez", PROGRAM);
  await editor.press("F5");
  await editor.sees(DEBUG_CONSOLE, "Result: 42");
});

/** The line that ends in the mark. */
function nextInListing(): Promise<string> {
  return editor.page.locator(LISTING).evaluateAll((lines) => {
    const isMark = (part: Element) => getComputedStyle(part, "::after").content.includes("next");
    const marked = lines.find((line) => [...line.querySelectorAll("span")].some(isMark));
    return marked?.textContent.replaceAll("\u00a0", " ").trim() ?? "";
  });
}
