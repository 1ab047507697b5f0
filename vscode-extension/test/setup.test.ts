import assert from "node:assert/strict";
import { join } from "node:path";
import { DISTRUST, LANGUAGE, NOTIFICATION, SQUIGGLE } from "./support/editor.ts";
import { write, writeScript } from "./support/installation.ts";
import { editor, scenario } from "./support/session.ts";
import { until } from "./support/until.ts";

const TEST_PROGRAM = "{\n    int a;\n    read a;\n    write a + 1;\n}\n";

scenario("a .txt that is clearly ours is offered once, with no look for a Python", async () => {
  const { path, wasUsed } = alias("unasked");
  await editor.openFolder({ "mez.python": path });
  await editor.open("notes.txt", "Remember to read chapter 3.\n");
  await editor.open("homework.txt", TEST_PROGRAM);
  await editor.sees(NOTIFICATION, /^"homework.txt" looks like a program in TEST.$/);
  assert.ok(!wasUsed());
  await editor.button("Treat as TEST").click();
  await editor.sees(LANGUAGE, "TEST");

  await editor.tidy();
  await editor.open("homework.txt", TEST_PROGRAM);
  await editor.sees(LANGUAGE, "TEST");
  assert.equal(await editor.text(NOTIFICATION), "");
});

scenario("the setting chooses the Python, then the Python extension", async () => {
  const [ours, theirs] = [alias("ours"), alias("theirs")];
  await servedWith({ "mez.python": ours.path, "python.defaultInterpreterPath": theirs.path });
  assert.deepEqual([ours.wasUsed(), theirs.wasUsed()], [true, false]);
  await servedWith({ "python.defaultInterpreterPath": theirs.path });
  assert.ok(theirs.wasUsed());
});

scenario("an untrusted workspace is served, but cannot choose the Python", async () => {
  const { path, wasUsed } = alias("untrusted");
  await servedWith({ "mez.python": path, "python.defaultInterpreterPath": path }, DISTRUST);
  assert.ok(!wasUsed());
});

scenario("a Python named with its version is found, past an old and a slow one", async () => {
  await editor.installation.withoutPython(async (path) => {
    pretendPython(join(path, "python3"), 9, true);
    pretendPython(join(path, "python"), 13, false);
    const { wasUsed } = editor.installation.pythonAlias(join(path, "python3.12"));
    await servedWith({});
    assert.ok(wasUsed());
  });
});

// Last, because it changes the user's settings.
scenario("a setting that names an old Python gets one sentence, and can be mended", async () => {
  const { home } = editor.installation;
  const [old, fresh] = [join(home, "old"), alias("fresh")];
  pretendPython(old, 9, true);
  await editor.installation.withoutPython(async () => {
    write(join(home, "data/Machine/settings.json"), JSON.stringify({ "mez.python": old }));
    await editor.openFolder();
    await editor.open("served.mez", "print(x);\n");
    await editor.sees(NOTIFICATION, /^The setting "mez.python" names Python 3.9, .* or newer.$/);
    await until(() => editor.installation.log().includes("Runtime: the built-in Python"));
    await editor.button("Open Setting").click();
    await editor.page.locator('.settings-editor [data-key="mez.python"] input').fill(fresh.path);
    await editor.press("Enter");
    await until(() => editor.installation.log().includes("Runtime: the Python at"));
    assert.ok(fresh.wasUsed());
  });
});

/** Answers the probe, and can do nothing else. */
function pretendPython(executable: string, minor: number, isFast: boolean): void {
  writeScript(executable, `echo '${JSON.stringify({ executable, minor, isFast })}'`);
}

function alias(name: string) {
  return editor.installation.pythonAlias(join(editor.installation.home, name));
}

async function servedWith(settings: object, trust?: string): Promise<void> {
  await editor.openFolder(settings, trust);
  await editor.open("served.mez", "print(x);\n");
  await editor.counts(SQUIGGLE, 1);
}
