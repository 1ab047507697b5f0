import assert from "node:assert/strict";
import { NOTIFICATION, POSITION, SOURCE, SQUIGGLE, TERMINAL } from "./support/editor.ts";
import { editor, scenario } from "./support/session.ts";
import { until } from "./support/until.ts";

const SUM =
  'Num a, b;\nprint("Two numbers?");\nscan(Num, a);\nscan(Num, b);\nprint("Sum: ", a + b);';
const ENDLESS = 'print("going");\nfor (;;) {}\n';
const STOPPED = "The program was stopped.";

async function run(name: string, text: string): Promise<void> {
  await editor.open(name, text);
  await editor.button("Run on VM").click();
  await editor.sees(TERMINAL, `Running ${name}`);
}

scenario("a program reads typed input", async () => {
  await run("typed.mez", SUM);
  await editor.sees(TERMINAL, "Two numbers?");
  await editor.press("4", "9", "Backspace", "0", "Enter", "2", "Enter");
  await editor.sees(TERMINAL, /\b40\n.*\b2\nSum: 42\nThe program finished\./);
});

scenario("a program reads pasted lines", async () => {
  await run("pasted.mez", SUM);
  await editor.page.evaluate(() => navigator.clipboard.writeText("5\n6\n"));
  await editor.press("Control+Shift+V");
  await editor.sees(TERMINAL, "Sum: 11");
});

scenario("the walkthrough opens an untitled example, which runs on its key", async () => {
  await editor.command("Welcome: Open Walkthrough...");
  await editor.choose("Get Started with MEZ");
  await editor.button("New File from Example").click();
  await editor.choose("fibonacci.fnc");
  await editor.sees(SOURCE, "int fibonacci");
  await editor.press("Control+F5");
  await editor.sees(TERMINAL, "6765");
});

scenario("the code lens runs a listing", async () => {
  await editor.open("lens.stackasm", "Loadi 1234\nOut\nStop\n");
  await editor.page.locator(".codelens-decoration a", { hasText: "Run on VM" }).click();
  await editor.sees(TERMINAL, "1234\nThe program finished.");
});

scenario("a run-time error marks its line and is a link", async () => {
  await run("zero.mez", 'Num zero = 0;\nprint("before");\nprint(1 / zero);\n');
  await editor.sees(TERMINAL, /before\nzero\.mez:3:\d+: error: /);
  await editor.counts(SQUIGGLE, 1);
  const link = editor.page.locator(TERMINAL, { hasText: "zero.mez:3" });
  const follow = async () => {
    await link.hover({ position: { x: 30, y: 5 }, force: true });
    await link.click({ position: { x: 20, y: 5 }, modifiers: ["Control"], force: true });
  };
  await editor.repeat(follow, POSITION, "Ln 3,");
});

scenario("Ctrl+C stops an endless program, which runs on the bundled Wasmtime", async () => {
  await run("endless.mez", ENDLESS);
  await until(() => editor.installation.hasLoaded("_libwasmtime"));
  await editor.press("Control+c");
  await editor.sees(TERMINAL, `going\n${STOPPED}`);
});

scenario("the stop button stops a flood", async () => {
  await editor.open("flood.mez", 'for (;;) { print("again"); }\n');
  await editor.command("MEZ: Run on VM");
  await editor.sees(TERMINAL, "again\nagain");
  await editor.button("Stop").click();
  await editor.sees(TERMINAL, STOPPED);
});

scenario("a restart of the server ends the run, and the next one works", async () => {
  await run("before.mez", ENDLESS);
  await editor.sees(TERMINAL, "going");
  await editor.command("MEZ: Restart Server");
  await editor.sees(TERMINAL, /cut short|was stopped/);
  await run("after.mez", 'print("back");');
  await editor.sees(TERMINAL, "back\nThe program finished.");
  assert.equal(await editor.text(NOTIFICATION), "");
});

scenario("no process outlives the editor", async () => {
  await run("left.mez", ENDLESS);
  await editor.sees(TERMINAL, "going");
  const started = editor.installation.pythonProcesses();
  assert.ok(started.length >= 2);
  await editor.openFolder();
  await until(() => editor.installation.pythonProcesses().every((id) => !started.includes(id)));
});
