import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import {
  LANGUAGE,
  LISTING,
  NOTIFICATION,
  SOURCE,
  SQUIGGLE,
  TERMINAL,
  TOOLBAR,
  VARIABLES,
} from "./support/editor.ts";
import { write } from "./support/installation.ts";
import { editor, scenario } from "./support/session.ts";
import { until } from "./support/until.ts";

const TALLY = readFileSync(
  join(import.meta.dirname, "../../examples/courses/tally/mez.toml"),
  "utf8",
);
const BNF = /'''(.*)'''/s.exec(TALLY)?.[1] ?? "";
const PROGRAM = "let n = 7;\ntally\n{\n    ask n;\n    say n * 2;\n}\n";
const COURSE = "Course Language";

function define(folder: string, text: string): void {
  write(join(editor.folder, folder, "mez.toml"), text);
}

scenario("a course's program is coloured, commented, run, listed and debugged", async () => {
  define("term", TALLY);
  await editor.open("term/deep/double.tally", PROGRAM);
  await editor.sees(LANGUAGE, COURSE);
  await until(async () => (await editor.colourOf("say")) !== (await editor.colourOf("n")));
  await editor.goTo(4);
  await editor.press("Control+/");
  await editor.sees(SOURCE, "# ask n;");
  await editor.press("Control+/", "Control+F5");
  await editor.sees(TERMINAL, "enter a");
  await editor.type("21\n");
  await editor.sees(TERMINAL, "42\nThe program finished.");

  await editor.command("MEZ: Show Assembly");
  await editor.sees(LISTING, "MULT");
  await editor.command("MEZ: Step Through");
  await editor.counts(".debug-top-stack-frame-line", 1);
  await editor.press("F10");
  await editor.counts(".repl-input-wrapper:focus-within", 1);
  await editor.type("9\n");
  await editor.sees(VARIABLES, /n\W+9/);
  await editor.picture("course");
  await editor.press("Shift+F5");
  await editor.counts(TOOLBAR, 0);
});

scenario("a mez.toml wins over a built-in extension, and its changes count at once", async () => {
  const claiming = TALLY.replace(".tally", ".sp19");
  await editor.open("changing/first.sp19", PROGRAM);
  await editor.sees(LANGUAGE, "Void");
  define("changing", claiming);
  await editor.sees(LANGUAGE, COURSE);
  await editor.counts(SQUIGGLE, 0);
  define("changing", claiming.replace("say", "tell"));
  await editor.counts(SQUIGGLE, 1);
  define("changing", TALLY);
  await editor.sees(LANGUAGE, "Void");
});

scenario("a mez.toml has diagnostics of its own", async () => {
  await editor.open("wrong/mez.toml", `machine = "abacus"\n${TALLY}`);
  await editor.counts(SQUIGGLE, 1);
  await editor.goTo(1, 14);
  await editor.hover("acc");
  await editor.picture("definition");
});

scenario("a handout on the clipboard becomes a language and a program that runs", async () => {
  await editor.openFolder();
  await editor.open("notes.md", "# Compilers\n");
  const handout = `Project 2\nWrite a parser for this grammar.\n${BNF}\nGood luck!\n`;
  await editor.page.evaluate((text) => navigator.clipboard.writeText(text), handout);
  await editor.command("MEZ: New Course Language (mez init)");
  await editor.choose("The clipboard");
  await editor.answer(/extension|end in/, ".fs31");
  await editor.answer(/comment/, "#");
  await editor.answer(/ends/, "line");
  await editor.sees(LANGUAGE, COURSE);
  await editor.press("Control+F5");
  await editor.sees(TERMINAL, /Running \w+\.fs31/);
  await editor.type("3\n");
  await editor.sees(TERMINAL, "The program finished.");

  const written = readFileSync(join(editor.folder, "mez.toml"), "utf8");
  await editor.command("MEZ: New Course Language (mez init)");
  await editor.sees(NOTIFICATION, "has a mez.toml already");
  assert.equal(readFileSync(join(editor.folder, "mez.toml"), "utf8"), written);
});

scenario("Enter leaves an operator's meaning to be filled in later", async () => {
  await editor.openFolder();
  await editor.open("handout.md", `Project 3\n${BNF.replace("!=", "**")}`);
  await editor.command("MEZ: New Course Language (mez init)");
  await editor.choose("This editor");
  await editor.answer(/extension|end in/, ".fs32");
  await editor.answer(/comment/, "none");
  await editor.sees(".quick-input-title", '"**"');
  await editor.press("Enter");
  await editor.sees(".tab", "mez.toml");
  const written = readFileSync(join(editor.folder, "mez.toml"), "utf8");
  assert.match(written, /"\*\*" = "\?"/);
});
