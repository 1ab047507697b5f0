import assert from "node:assert/strict";
import { NOTIFICATION, POSITION, SQUIGGLE, TERMINAL } from "./support/editor.ts";
import { HAS_PYTHON } from "./support/installation.ts";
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

scenario("a bad number is asked for again", async () => {
  await run("again.mez", SUM);
  await editor.type("forty\n40\n2\n");
  await editor.sees(TERMINAL, /forty\n.*"forty".*\n[^]*Sum: 42/);
});

scenario("an untitled program runs on its key, and again from the terminal", async () => {
  await editor.command("File: New Untitled Text File");
  await editor.command("Change Language Mode");
  await editor.choose("MEZ");
  await editor.type("Num n; scan(Num, n); print(n * 2);");
  const sawDebugger = await editor.watchFor(".statusbar.debugging");
  for (const number of [21, 50]) {
    await editor.press("Control+F5");
    await editor.sees(TERMINAL, /number:\s*$/);
    await editor.type(`${number}\n`);
    await editor.sees(TERMINAL, `${number * 2}\nThe program finished.`);
  }
  assert.ok(!(await sawDebugger()));
});

scenario("Run Without Debugging is the same run", async () => {
  await editor.open("menu.mez", 'print("from the menu");');
  await editor.command("Debug: Start Without Debugging");
  await editor.sees(TERMINAL, "from the menu\nThe program finished.");
});

scenario("the code lens runs a listing", async () => {
  await editor.open("lens.stackasm", "Loadi 1234\nOut\nStop\n");
  await editor.page.locator(".codelens-decoration a", { hasText: "Run on VM" }).click();
  await editor.sees(TERMINAL, "1234\nThe program finished.");
});

scenario("a run-time error marks its line and is a link", async () => {
  await run("zero.mez", 'Num zero = 0 ^ 1;\nprint("before");\nprint(1 / zero);\n');
  await editor.sees(TERMINAL, /before\nzero\.mez:3:\d+: error: .*\nhelp: /);
  await editor.counts(SQUIGGLE, 1);
  const link = editor.page.locator(TERMINAL, { hasText: "zero.mez:3" });
  const follow = async () => {
    await link.hover({ position: { x: 30, y: 5 }, force: true });
    await link.click({ position: { x: 20, y: 5 }, modifiers: ["Control"], force: true });
  };
  await editor.repeat(follow, POSITION, "Ln 3,");
});

scenario("Ctrl+C stops an endless program", async () => {
  await run("endless.mez", ENDLESS);
  await editor.sees(TERMINAL, "going");
  if (HAS_PYTHON) await until(() => editor.installation.hasLoaded("_libwasmtime"));
  await editor.press("Control+c");
  await editor.sees(TERMINAL, `going\n${STOPPED}`);
});

scenario("a run too long for the stepper ends, and the log names the runtime", async () => {
  await run("long.mez", "Num n;\nfor (n = 0; n < 500000000; n = n + 1) {}\nprint(n);\n");
  await editor.sees(TERMINAL, "500000000\nThe program finished.");
  const runtime = HAS_PYTHON ? editor.installation.python : "the built-in Python";
  await until(() => editor.installation.log().includes(runtime));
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

scenario("a killed server gets one sentence, and comes back", async () => {
  await editor.openFolder();
  await run("killed.mez", ENDLESS);
  await editor.sees(TERMINAL, "going");
  const kill = () => editor.installation.servers().forEach((id) => process.kill(id, "SIGKILL"));
  kill();
  await editor.sees(TERMINAL, "server stopped, so run the program again.");
  await editor.sees(NOTIFICATION, /^MEZ's server stopped and has been started again[^.\n]*\.$/);
  await editor.command("Notifications: Clear All Notifications");
  kill();
  await editor.sees(NOTIFICATION, /^MEZ's server keeps stopping[^.\n]*\.$/);
  await editor.button("Restart").click();
  await run("after.mez", 'print("back");');
  await editor.sees(TERMINAL, "back\nThe program finished.");
});

scenario("no process outlives the editor", async () => {
  await run("left.mez", ENDLESS);
  await editor.sees(TERMINAL, "going");
  const started = editor.installation.processes();
  assert.ok(started.length >= (HAS_PYTHON ? 2 : 1));
  await editor.openFolder();
  await until(() => editor.installation.processes().every((id) => !started.includes(id)));
});
