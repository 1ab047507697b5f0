import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { eventually, inNewTab, site, tab } from "./support/session.ts";

const { page } = tab;
const text = () => tab.text();

async function startWith(code: string, lang = "mez"): Promise<void> {
  await tab.open(code, lang);
  await tab.ready();
  await tab.editor.focus();
  await tab.press("Control+End");
}

test("a program is typed key by key, indented, and run from the keyboard", async () => {
  await startWith("");
  await page.keyboard.type('Num n = 2;\nif (n > 1) {\nprint("big");\n}\nprint(n', { delay: 20 });
  await page.keyboard.type(");");
  assert.equal(await text(), 'Num n = 2;\nif (n > 1) {\n    print("big");\n}\nprint(n);');
  await tab.press("Control+Enter");
  assert.equal(await tab.ending("Finished"), "big\n2\n");
});

test("an unfinished line is not an error until the cursor leaves it", () =>
  inNewTab(async (own) => {
    await own.visit(`${site.insecureUrl}#lang=mez&code=print(x);%0A`);
    await own.problems.getByText("1 error").waitFor();
    await own.editor.press("Control+End");
    // With the clock stopped, no pause can bring the error out.
    await own.page.clock.install();
    await own.page.clock.pauseAt(Date.now() + 600_000);
    await own.page.keyboard.insertText("print(z);\nprint(1 +");
    await own.problems.getByText("2 errors").waitFor();
    await own.press("Control+Home");
    await own.problems.getByText("Line 3").first().waitFor();
  }));

test("a fix is reached by keyboard, and can be undone", async () => {
  await startWith("Num apples = 3;\nprint(aples);");
  await tab.button('Replace with "apples"').waitFor();
  await tab.press("Control+.", "Enter");
  assert.equal(await text(), "Num apples = 3;\nprint(apples);");
  await tab.problems.getByText("No problems").waitFor();
  await tab.press("Control+z");
  assert.equal(await text(), "Num apples = 3;\nprint(aples);");
});

test("a problem is explained, with programs to try", async () => {
  await startWith("print(x);");
  await tab.problems.getByRole("button", { name: "Explain" }).click();
  await page.getByRole("dialog").getByText("undeclared-variable").waitFor();
  await page.getByRole("dialog").getByRole("button", { name: "Try this" }).last().click();
  await tab.ending("Finished");
});

test("Tab takes a completion, and Enter starts a line", async () => {
  await startWith("Num total = 1;\n");
  await page.keyboard.type("tot");
  await page.getByRole("option", { name: "total" }).waitFor();
  await tab.press("Enter");
  await page.keyboard.type("tot");
  await page.getByRole("option", { name: "total" }).waitFor();
  await page.waitForTimeout(200);
  await tab.press("Tab");
  assert.equal(await text(), "Num total = 1;\ntot\ntotal");
});

async function complete(start: string, option: string): Promise<void> {
  await page.keyboard.type(start);
  await page.getByRole("option", { name: option }).first().waitFor();
  // CodeMirror ignores a key that comes as the list opens.
  await page.waitForTimeout(200);
  await tab.press("Tab");
}

test("a statement is completed whole, and its fields are filled in", async () => {
  await startWith("Num total = 1;\n");
  await complete("fo", "for");
  assert.match(await text(), /for \(Num i = 0; i < 10; i = i \+ 1\)/);
  await page.keyboard.type("k");
  await tab.press("Tab", "Tab");
  await complete("tot", "total");
  await tab.press("Tab");
  await complete("sca", "scan");
  const loop = "for (Num k = 0; k < total; k = k + 1) {\n    scan(Num, variable);\n}";
  assert.equal(await text(), `Num total = 1;\n${loop}`);
});

test("a description goes at Escape, or when the cursor moves", async () => {
  await startWith("Num total = 1;\nprint(total);");
  const tooltip = page.locator(".cm-lsp-hover-tooltip");
  await tab.press("ArrowLeft", "ArrowLeft", "ArrowLeft");
  for (const key of ["Escape", "ArrowUp"]) {
    await tab.press("Control+i");
    await tooltip.waitFor();
    await tab.press(key);
    await tooltip.waitFor({ state: "hidden" });
  }
});

test("a refused rename says why, until the next change", async () => {
  await startWith("Num a = 1;\nNum b = a;");
  await tab.press("ArrowLeft", "F2");
  await page.getByRole("textbox", { name: "New name" }).fill("b");
  await tab.press("Enter");
  const reason = page.getByRole("alert").getByText('"b" is already declared');
  await reason.waitFor();
  await tab.replaceText("print(1);");
  await reason.waitFor({ state: "hidden" });
});

test("trying an explanation's program leaves a way back to the reader's own", async () => {
  await startWith("");
  await tab.replaceText("print(mine);");
  await tab.button("Put it in quotes").waitFor();
  await tab.problems.getByRole("button", { name: "Explain" }).click();
  await page.getByRole("dialog").getByRole("button", { name: "Try this" }).last().click();
  await tab.button("Go back to it").click();
  assert.equal(await text(), "print(mine);");
});

test("hover shows the reader's comment as text", async () => {
  const comment = "<img src=x onerror=alert(1)> **a** http://example.test [b](c)";
  await startWith(`~< ${comment} >~\nNum total = 1;\nprint(total);`);
  await tab.press("ArrowLeft", "ArrowLeft", "ArrowLeft", "Control+i");
  const tooltip = page.locator(".cm-lsp-hover-tooltip");
  await tooltip.getByText(comment).waitFor();
  assert.equal(await tooltip.locator("img, a, strong").count(), 0);
});

test("definition, rename and formatting", async () => {
  await startWith('Str e="😀";Num   a=1;\nprint(e,a);');
  await tab.press("ArrowLeft", "ArrowLeft", "F12");
  await eventually(() => page.locator("#source .cm-activeLineGutter").first().textContent(), "1");
  await tab.press("F2");
  await page.getByRole("textbox", { name: "New name" }).fill("age");
  await tab.press("Enter");
  await eventually(text, 'Str e="😀";Num   age=1;\nprint(e,age);');
  await tab.button("Format").click();
  await eventually(text, 'Str e = "😀";\nNum age = 1;\nprint(e, age);\n');
});

test("another language checks the same text anew, and renames the file", async () => {
  await startWith("{ write 6 * 7; }");
  await tab.problems.getByText(/\d errors?/).waitFor();
  await page.getByLabel("Language", { exact: true }).selectOption("TEST");
  await tab.problems.getByText("No problems").waitFor();
  assert.match(await page.getByLabel("File name").inputValue(), /\.msct$/);
  assert.equal(await tab.run(), "42\n");
});

test("a pasted mez.toml is checked, and gives the program its language", async () => {
  const read = (name: string) => readFileSync(`../examples/courses/tally/${name}`, "utf8");
  await startWith(read("digits.tally"));
  await page.getByLabel("Language", { exact: true }).selectOption("course");
  await page.getByRole("tab", { name: "mez.toml" }).click();
  await page.getByRole("textbox", { name: "mez.toml" }).focus();
  await tab.press("Control+a");
  await page.keyboard.insertText(`= ${read("mez.toml")}`);
  await tab.problems.getByText("mez.toml · Line 1").waitFor();
  assert.match(await tab.run([], "cannot start"), /the mez\.toml has errors/);
  assert.doesNotMatch(await tab.problems.innerText(), /\/mez\.toml/);
  await page.getByRole("textbox", { name: "mez.toml" }).focus();
  await tab.press("Control+Home", "Delete", "Delete");
  await tab.problems.getByText("No problems").waitFor();
  assert.match(await page.getByLabel("File name").inputValue(), /\.tally$/);
  assert.match(await tab.run(["1234"]), /1234\n\d+\n/);
});
