import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { eventually, tab } from "./support/session.ts";

/** The native engine takes over during this, which would take the stepper many minutes. */
const LONG = "Num s = 0; for (Num i = 0; i < 100000000; i = i + 1) { s = s + 2; }\n";

test("each program of the first lesson shows what the lesson says", async () => {
  const lesson = readFileSync("../docs/first-lesson.md", "utf8");
  const screens = [...lesson.matchAll(/```text\n(.*?)```/gs)].map(([, screen = ""]) => screen);
  const buttons = await (await tab.view("Lesson")).getByRole("button", { name: "Try this" }).all();
  assert.equal(buttons.length, screens.length);
  for (const [number, screen] of screens.entries()) {
    await buttons[number]?.click();
    for (const [, line = ""] of screen.matchAll(/enter a number: (.*)/g)) await tab.answer(line);
    const shown = await tab.ending(screen.startsWith("error") ? "cannot start" : "Finished");
    const withoutName = (text: string) => text.replace(/--> .*?:|Go to line.*/g, "");
    assert.equal(withoutName(shown), withoutName(screen));
  }
});

test("every example opens, and starts unless it is meant to be wrong", async () => {
  await tab.button("Examples").click();
  const names = await tab.page.locator(".card strong").allTextContents();
  await tab.press("Escape");
  assert.ok(names.length > 20);
  for (const name of names) {
    await tab.button("Examples").click();
    await tab.page.getByRole("dialog").getByText(name, { exact: true }).click();
    await tab.button("Run").click();
    await tab.ending(name.startsWith("mistakes") ? "cannot start" : /Finished|Waiting/);
  }
});

test("a bad number is asked for again, and lines can be pasted ahead", async () => {
  await tab.open("Num a, b; Str t; scan(Num, a); scan(Num, b); scan(Str, t); print(t, a + b);");
  await tab.button("Run").click();
  await tab.answer("many");
  await tab.output.getByText('"many"').waitFor();
  await tab.paste("40\r\n2\r\n<b>é</b>\r\n");
  assert.match(await tab.ending("Finished"), /: 40\n.*: 2\n.*: <b>é<\/b>\n<b>é<\/b>42\n$/);
});

test("thousands of pasted lines", async () => {
  await tab.open("Num n = 1, s = 0; for (; n > 0; s = s + n) { scan(Num, n); } print(s);");
  await tab.button("Run").click();
  await tab.paste(`${"3\n".repeat(5000)}0\n`);
  assert.match(await tab.ending("Finished"), /\n15000\n$/);
});

test("the end of the input is an error with a place", async () => {
  await tab.open("Num a;\nscan(Num, a);");
  await tab.button("Run").click();
  await tab.ending("Waiting for input");
  await tab.press("Control+d");
  assert.match(await tab.ending("error"), /error\[end-of-input\].*\n --> shared.mez:2:/);
});

test("a long run is WebAssembly, also on both sides of its input", async () => {
  await tab.open(`${LONG}print(s); scan(Num, s); print(s + 1);`);
  assert.equal(await tab.run(["41"]), "200000000\nenter a number: 41\n42\n");
});

test("calls that are too deep for the browser go to the stepper, with a note", async () => {
  const down = "int down(int n) { if (n == 0) { return 0; } return down(n - 1) + 1; }";
  await tab.open(`${down} int main() { print 1; print down(300000); return 0; }`, "func");
  assert.match(await tab.run(), /^1\nnote: .*stack\n300000\n$/);
});

test("the deepest nesting that is allowed", async () => {
  const sum = `${"(1 + ".repeat(95)}1${")".repeat(95)}`;
  await tab.open(`${"if (1) {".repeat(95)}print(${sum});${"}".repeat(95)}`);
  assert.equal(await tab.run(), "96\n");
});

test("an endless run shows its output, leaves the editor working, and stops", async () => {
  await tab.open(`${LONG}print(s); for (;;) {}`);
  await tab.button("Run").click();
  await tab.output.getByText("200000000").waitFor();
  await tab.replaceText("print(nothing);");
  await tab.problems.getByText('"nothing" is not declared').waitFor();
  await tab.button("Stop").click();
  await tab.ending("Stopped");
  await tab.replaceText("print(7);");
  assert.equal(await tab.run(), "7\n");
});

for (const [name, code] of Object.entries({
  lines: 'for (;;) { print("flood"); }',
  "long lines": `Str s = "flood"; ${"s = s + s; ".repeat(18)} for (;;) { print(s); }`,
})) {
  test(`a flood of ${name} keeps only its end, and Run starts afresh`, async () => {
    await tab.open(code);
    await tab.button("Run").click();
    await tab.output.getByText("too long to keep").waitFor();
    assert.ok((await tab.ending("Running")).length < 500_000);
    await tab.replaceText("print(7);");
    await tab.press("Control+Enter");
    await eventually(() => tab.ending("Finished"), "7\n");
  });
}
