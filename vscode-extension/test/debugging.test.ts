import { DEBUG_CONSOLE, POSITION, SOURCE, VARIABLES } from "./support/editor.ts";
import { editor, scenario } from "./support/session.ts";

const PROGRAM = [
  "Num count;",
  'print("How many?");',
  "scan(Num, count);",
  "count = count + 1;",
  "count = count * 2;",
  'print("Result: ", count);',
].join("\n");

const TOOLBAR = ".debug-toolbar:visible";
const NEXT_INSTRUCTION = ".disassembly-view .monaco-list-row:has(.codicon-debug-stackframe)";
const DIALOG = ".monaco-dialog-box";

scenario("F5 takes typed input, stops at a breakpoint, and steps back", async () => {
  await editor.open("debug.mez", PROGRAM);
  await editor.goTo(5);
  await editor.press("F9");
  await editor.counts(".monaco-editor .codicon-debug-breakpoint", 1);
  await editor.press("F5");

  await editor.sees(DEBUG_CONSOLE, "How many?");
  await editor.page.locator(".repl-input-wrapper").click();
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

scenario("a program with errors does not start, and says why", async () => {
  await editor.open("wrong.mez", "print(x);\n");
  await editor.press("F5");
  await editor.sees(DIALOG, "wrong.mez cannot start: it has an error on line 1");
  await editor.press("Escape");
  await editor.counts(DIALOG, 0);
});
