import assert from "node:assert/strict";
import {
  FIXES,
  HOVER,
  LANGUAGE,
  POSITION,
  SOURCE,
  SQUIGGLE,
  SUGGESTION,
} from "./support/editor.ts";
import { until } from "./support/until.ts";
import { editor, NO_PAUSE, scenario } from "./support/session.ts";

const MISSPELT = "Num total = 1;\nprint(totl);\n";
const AFTER_EMOJI = [
  "Num other = 1;",
  'print("😀😀", other); Num total = 2;',
  'print("😀😀😀", total, other);',
].join("\n");

scenario("a diagnostic appears and clears", async () => {
  await editor.open("mistake.mez", MISSPELT);
  await editor.counts(SQUIGGLE, 1);
  await editor.goTo(2, 10);
  await editor.hover('variable "totl" is not declared');
  await editor.type("a");
  await editor.counts(SQUIGGLE, 0);
});

scenario("an unfinished line is not red until the user leaves it, saves or runs", async () => {
  await editor.openFolder(NO_PAUSE);
  await editor.open("typing.mez", "Num total = 1;\nprint(totl);\n\n");
  await editor.counts(SQUIGGLE, 1);
  await editor.goTo(2, 10);
  await editor.type("a");
  await editor.counts(SQUIGGLE, 0);
  for (const key of ["ArrowUp", "Control+s", "Control+F5"]) {
    await editor.goTo(3);
    const sawRed = await editor.watchFor(SQUIGGLE);
    await editor.typeSlowly("total = tot");
    // Once the server has answered this, it has seen the edits.
    await editor.repeat(() => editor.press("Control+Space"), SUGGESTION, "total");
    assert.ok(!(await sawRed()));
    await editor.press("Escape", key);
    await until(() => editor.page.locator(SQUIGGLE).count());
    await editor.goTo(3);
    await editor.press("Shift+End", "Delete");
    await editor.counts(SQUIGGLE, 0);
  }
});

scenario("an unfinished line is red after a pause", async () => {
  await editor.open("pause.mez", "Num total = 1;\nprint(total);\n");
  await editor.goTo(3);
  await editor.type("total = 2");
  await editor.counts(SQUIGGLE, 1);
});

scenario("a code links to its explanation", async () => {
  await editor.open("explained.mez", MISSPELT);
  await editor.counts(SQUIGGLE, 1);
  await editor.goTo(2, 8);
  await editor.hover("undeclared-variable");
  await editor.page.locator(`${HOVER} .code-link`).click();
  const page = editor.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  await page.getByRole("heading", { name: "not declared" }).waitFor();
  await page.locator("pre").first().waitFor();
  await editor.picture("explanation");
});

scenario("diagnostics can wait for a save", async () => {
  await editor.openFolder({ "mez.diagnostics.when": "save" });
  await editor.open("saved.mez", "Num total = 1;\nprint(total);\n");
  const edit = async (column: number, key: string, before: number, after: number) => {
    await editor.goTo(2, column);
    await editor.press(key);
    // Once the server has answered this, it has seen the edit.
    await editor.goTo(1, 6);
    await editor.hover("Num total");
    assert.equal(await editor.page.locator(SQUIGGLE).count(), before);
    await editor.press("Control+s");
    await editor.counts(SQUIGGLE, after);
  };
  await editor.hover("Num"); // The server has started, so the edit is not part of the opening.
  await edit(12, "x", 0, 1);
  await edit(13, "Backspace", 1, 0);
});

scenario("hover and definition are right after emoji", async () => {
  await editor.open("emoji.mez", AFTER_EMOJI);
  await editor.goTo(3, 18);
  await editor.hover("Num total");
  await editor.press("Escape", "F12");
  await editor.sees(POSITION, "Ln 2, Col 25");
  await editor.counts(HOVER, 0);
});

scenario("Tab takes a suggestion, and Enter starts a new line", async () => {
  await editor.open("complete.mez", "Num total = 1;\n");
  await editor.goTo(2);
  const suggest = () => editor.press("Escape", "Control+Space");
  for (const [text, key] of [
    ["print(tot", "Tab"],
    [" + tot", "Enter"],
  ] as const) {
    await editor.type(text);
    await editor.repeat(suggest, SUGGESTION, "total");
    await editor.press(key);
  }
  await editor.sees(SOURCE, "print(total + tot\n");
});

scenario("a quick fix mends a name", async () => {
  await editor.open("fix.mez", MISSPELT);
  await editor.counts(SQUIGGLE, 1);
  await editor.goTo(2, 8);
  const offer = () => editor.press("Escape", "Control+.");
  await editor.repeat(offer, FIXES, '"total"');
  await editor.press("Enter");
  await editor.sees(SOURCE, "print(total);");
});

scenario("rename changes every use", async () => {
  await editor.open("rename.mez", AFTER_EMOJI);
  await editor.goTo(3, 18);
  await editor.hover("Num total");
  await editor.press("Escape", "F2");
  await editor.page.locator(".rename-box input:visible").fill("sum");
  await editor.press("Enter");
  await editor.sees(SOURCE, AFTER_EMOJI.replaceAll("total", "sum"));
});

scenario("Void's blocks indent, and its comments toggle", async () => {
  await editor.open("indent.VOID", "var n : 0\n");
  await editor.sees(LANGUAGE, "Void");
  // VS Code skips indenting while its tokenizer lags behind the keys, as on a busy machine.
  const typeBlock = async () => {
    await editor.press("Escape", "Control+a", "Delete");
    for (const line of ["var n : 0", "void", "scan n ;"]) {
      await editor.typeSlowly(line);
      await editor.press("Escape", "Enter");
    }
    await editor.typeSlowly("return");
  };
  await editor.repeat(typeBlock, SOURCE, "void\n    scan n ;\nreturn");
  await editor.press("Escape", "Control+/");
  await editor.sees(SOURCE, "& return");
});
