import assert from "node:assert/strict";
import { HOVER, LANGUAGE, POSITION, SOURCE, SQUIGGLE } from "./support/editor.ts";
import { editor, scenario } from "./support/session.ts";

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

scenario("completion offers a variable", async () => {
  await editor.open("complete.mez", "Num total = 1;\n");
  await editor.goTo(2);
  await editor.type("print(tot");
  const suggest = () => editor.press("Escape", "Control+Space");
  await editor.repeat(suggest, ".suggest-widget.visible .monaco-list-row.focused", "total");
  await editor.press("Enter");
  await editor.sees(SOURCE, "print(total)");
});

scenario("a quick fix mends a name", async () => {
  await editor.open("fix.mez", MISSPELT);
  await editor.counts(SQUIGGLE, 1);
  await editor.goTo(2, 8);
  const offer = () => editor.press("Escape", "Control+.");
  await editor.repeat(offer, ".action-widget .monaco-list-row.focused", '"total"');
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
  const typeSlowly = (text: string) => editor.page.keyboard.type(text, { delay: 100 });
  const typeBlock = async () => {
    await editor.press("Escape", "Control+a", "Delete");
    for (const line of ["var n : 0", "void", "scan n ;"]) {
      await typeSlowly(line);
      await editor.press("Escape", "Enter");
    }
    await typeSlowly("return");
  };
  await editor.repeat(typeBlock, SOURCE, "void\n    scan n ;\nreturn");
  await editor.press("Escape", "Control+/");
  await editor.sees(SOURCE, "& return");
});
