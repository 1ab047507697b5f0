import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { HOVER, LANGUAGE, SOURCE, SQUIGGLE, TERMINAL } from "./support/editor.ts";
import { editor, NO_PAUSE, scenario } from "./support/session.ts";
import { until } from "./support/until.ts";

const LESSON = readFileSync(join(import.meta.dirname, "../../docs/first-lesson.md"), "utf8");
const STEPS = [...LESSON.matchAll(/```mez\n(.*?)\n```.*?```text\n(.*?)\n```/gs)];

scenario("the first lesson can be followed key by key", async () => {
  assert.equal(STEPS.length, 6);
  await editor.openFolder(NO_PAUSE);
  await editor.newFile("hello.mez");
  await editor.sees(LANGUAGE, "MEZ");
  for (const [, program = "", screen = ""] of STEPS) {
    await editor.page.locator(SOURCE).first().click();
    await editor.press("Control+a", "Delete");
    await editor.counts(SQUIGGLE, 0);
    const sawRed = await editor.watchFor(SQUIGGLE);
    await copy(program);
    if (screen.startsWith("error")) await meetMistake(screen);
    else {
      await play(screen);
      assert.ok(!(await sawRed()), `red while typing:\n${program}`);
    }
  }
});

/** As the lesson says: the editor indents, and ↓ leads to a `}` that it has added. */
async function copy(program: string): Promise<void> {
  for (const [number, line] of program.split("\n").entries()) {
    const isClosing = line.trim().startsWith("}");
    if (isClosing) await editor.press("ArrowDown", "End");
    else if (number > 0) await editor.press("Enter");
    await editor.typeSlowly(line.trim().slice(isClosing ? 1 : 0));
  }
  // VS Code skips indenting while its tokenizer lags behind the keys, as on a busy machine.
  const unindented = (text: string) => text.replace(/^ +/gm, "");
  const shown = async () => unindented(await editor.text(SOURCE));
  await until(async () => (await shown()) === unindented(program), shown);
}

async function play(screen: string): Promise<void> {
  await editor.button("Run on VM").click();
  for (const { 1: answer, index } of screen.matchAll(/(?<=^enter .*: )(.+)/gm)) {
    await editor.sees(TERMINAL, screen.slice(0, index).trimEnd());
    await editor.type(`${answer ?? ""}\n`);
  }
  await editor.sees(TERMINAL, `${screen}\nThe program finished.`);
}

async function meetMistake(screen: string): Promise<void> {
  const [, message = "", help = ""] = /\]: (.*?)\n.*= (help: .*)/s.exec(screen) ?? [];
  await editor.button("Run on VM").click();
  await editor.sees(TERMINAL, `hello.mez:3:7: error: ${message}\n${help}`);
  await editor.page.locator(SQUIGGLE).hover({ force: true });
  await editor.sees(HOVER, message);
  await editor.page.locator(SQUIGGLE).click({ force: true });
  await editor.page
    .locator('.editor-instance [class*="light"][class*="bulb"]:visible')
    .first()
    .click();
  await editor.sees(".action-widget .monaco-list-row.focused", '"apples"');
  await editor.press("Enter");
  await editor.sees(SOURCE, "print(apples);");
}
