/** Takes the pictures in docs/images, from the real editor. */

import { join } from "node:path";
import {
  DEBUG_CONSOLE,
  Editor,
  HOVER,
  LISTING,
  SOURCE,
  SQUIGGLE,
  TERMINAL,
  VARIABLES,
} from "./support/editor.ts";

const IMAGES = join(import.meta.dirname, "../../docs/images");
const SIZE = { width: 1000, height: 680 };

const UNCLUTTERED = {
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.activityBar.location": "hidden",
  "workbench.layoutControl.enabled": false,
  "workbench.tips.enabled": false,
  "window.commandCenter": false,
  "window.title": "${activeEditorShort}",
  "workbench.editor.showIcons": false,
  "breadcrumbs.enabled": false,
  "editor.fontFamily": "DejaVu Sans Mono",
  "editor.fontSize": 15,
  "editor.cursorBlinking": "solid",
  "editor.stickyScroll.enabled": false,
  "editor.hover.above": false,
  "editor.scrollbar.vertical": "hidden",
  "editor.scrollBeyondLastLine": false,
  "editor.matchBrackets": "never",
  "terminal.integrated.fontSize": 14,
};

const GRADES = `Num marks[5] = {72, 88, 95, 64, 79};
Num total = 0;

for (Num i = 0; i < 5; i = i + 1) {
    total = total + marks[i];
}

Str name;
print("Whose marks are these?");
scan(Str, name);
print(name, " has an average of ", total / 5);
`;

const FACTORIAL = `int factorial(int n) {
    int result := 1;
    if (n > 1) {
        result := n * factorial(n - 1);
    }
    return result;
}

int main() {
    print "Working out 5!";
    print factorial(5);
    return 0;
}
`;

const GCD = `/* Euclid's greatest common divisor. */
{
    int x;
    int y;
    read x;
    read y;
    while (y != 0) {
        int rest = x - x / y * y;
        x = y;
        y = rest;
    }
    write x;
}
`;

const editor = new Editor();

async function mistakeAndRun(): Promise<void> {
  await editor.open("grades.mez", GRADES);
  await editor.command("MEZ: Run on VM");
  await editor.sees(TERMINAL, "Whose marks");
  await editor.type("Ana\n");
  await editor.sees(TERMINAL, "The program finished.");
  await editor.goTo(11, 40);
  await editor.press("Backspace");
  await editor.counts(SQUIGGLE, 1);
  await editor.hover("Quick Fix");
}

async function assemblyView(): Promise<void> {
  await editor.command("View: Toggle Panel Visibility");
  await editor.open("gcd.msct", GCD);
  await editor.command("MEZ: Show Assembly");
  await editor.sees(LISTING, "Div");
  await editor.goTo(8);
  await editor.page
    .locator(LISTING, { hasText: /Sti\srest/ })
    .getByText("Sti")
    .hover();
  await editor.sees(HOVER, "Sti");
}

async function pausedProgram(): Promise<void> {
  await editor.open("factorial.fnc", FACTORIAL);
  await editor.goTo(6);
  await editor.press("F9", "F5");
  await editor.sees(DEBUG_CONSOLE, "Working out");
  for (const result of [1, 2, 6]) {
    if (result > 1) await editor.press("F5");
    await editor.sees(SOURCE, `result = ${result}`);
  }
  await editor.button("Watch Section").click();
  await editor.page.locator(VARIABLES, { hasText: "Machine" }).click();
  await editor.sees(VARIABLES, "memory");
  await editor.goTo(6);
}

const SCENES = { editor: mistakeAndRun, assembly: assemblyView, debugger: pausedProgram };

try {
  await editor.start(UNCLUTTERED, SIZE);
  await editor.openFolder();
  await editor.command("View: Toggle Primary Side Bar Visibility");
  for (const [name, arrange] of Object.entries(SCENES)) {
    await editor.tidy();
    await arrange();
    await editor.page.screenshot({ path: join(IMAGES, `${name}.png`), animations: "disabled" });
  }
} finally {
  await editor.stop();
}
