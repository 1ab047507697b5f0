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
  await editor.counts(".debug-toolbar:visible", 0);
});
