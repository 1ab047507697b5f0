import { join } from "node:path";
import { write } from "./support/installation.ts";
import { editor, scenario } from "./support/session.ts";

const ROW = ".test-explorer .monaco-list-row";
const row = (name: string, state: string) =>
  `${ROW}:has-text("${name}"):has(.codicon-testing-${state}-icon)`;

function addCase(name: string, input: string, output: string): void {
  write(join(editor.folder, "marked", `${name}.in`), input);
  write(join(editor.folder, "marked", `${name}.out`), output);
}

scenario("a program's cases are listed and run in the Testing view", async () => {
  addCase("two", "2\n", "4\n");
  await editor.open("marked/square.mez", "Num n;\nscan(Num, n);\nprint(n + n);\n");
  await editor.command("Testing: Focus on Test Explorer View");
  await editor.sees(ROW, "square.mez");
  await editor.page.locator(ROW, { hasText: "square.mez" }).locator(".monaco-tl-twistie").click();
  addCase("three", "3\n", "9\n");
  await editor.sees(ROW, "three");

  await editor.command("Test: Run All Tests");
  await editor.counts(row("two", "passed"), 1);
  await editor.counts(row("three", "failed"), 1);
  await editor.picture("cases");

  await editor.open("marked/square.mez", "Num n;\nscan(Num, n);\nprint(n + n);\n");
  await editor.goTo(3, 9);
  await editor.press("Delete", "*");
  await editor.command("Test: Run All Tests");
  await editor.counts(row("three", "passed"), 1);
  await editor.command("View: Show Explorer");
});
