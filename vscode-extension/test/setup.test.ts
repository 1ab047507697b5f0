import assert from "node:assert/strict";
import { join } from "node:path";
import { DISTRUST, LANGUAGE, NOTIFICATION, SQUIGGLE } from "./support/editor.ts";
import { writeScript } from "./support/installation.ts";
import { editor, scenario } from "./support/session.ts";

const TEST_PROGRAM = "{\n    int a;\n    read a;\n    write a + 1;\n}\n";

scenario("a .txt that is clearly ours is offered once, and the answer is kept", async () => {
  await editor.open("notes.txt", "Remember to read chapter 3.\n");
  await editor.open("homework.txt", TEST_PROGRAM);
  await editor.sees(NOTIFICATION, /^"homework.txt" looks like a program in TEST.$/);
  await editor.button("Treat as TEST").click();
  await editor.sees(LANGUAGE, "TEST");

  await editor.tidy();
  await editor.open("homework.txt", TEST_PROGRAM);
  await editor.sees(LANGUAGE, "TEST");
  assert.equal(await editor.text(NOTIFICATION), "");
});

scenario("opening notes starts no Python", async () => {
  const { path, wasUsed } = alias("unasked");
  await editor.openFolder({ "mez.python": path });
  await editor.open("notes.txt", "Read chapter 3; then write a program.\n");
  // The extension has started, and seen the notes, once its command works.
  await editor.command("MEZ: Run on VM");
  await editor.sees(NOTIFICATION, /^Open a MEZ/);
  await editor.tidy();
  assert.ok(!wasUsed());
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

scenario("a Python is found under a name with its version", async () => {
  await editor.installation.withoutPython(async (path) => {
    const { wasUsed } = editor.installation.pythonAlias(join(path, "python3.12"));
    await servedWith({});
    assert.ok(wasUsed());
  });
});

scenario("a Python that is too old gets one sentence", async () => {
  await editor.installation.withoutPython(async (path) => {
    writeScript(join(path, "python3"), `echo '["/old/python3", 9]'`);
    await editor.openFolder();
    await editor.open("waiting.mez", "print(x);\n");
    await editor.sees(NOTIFICATION, /^MEZ needs Python 3.11 or newer, but found only 3.9: .*$/);
  });
});

// Last, because it changes the user's settings.
scenario("with no Python, one message leads to the setting, which mends it", async () => {
  await editor.installation.withoutPython(async () => {
    await editor.command("MEZ: Restart Server");
    await editor.open("waiting.mez", "print(x);\n");
    await editor.sees(NOTIFICATION, /^MEZ needs Python 3.11 or newer[^\n]*$/);
    await editor.button("Open Setting").click();
    const setting = editor.page.locator('.settings-editor [data-key="mez.python"] input');
    await setting.fill(editor.installation.python);
    await editor.press("Enter");
    await editor.counts(SQUIGGLE, 1);
  });
});

function alias(name: string) {
  return editor.installation.pythonAlias(join(editor.installation.home, name));
}

async function servedWith(settings: object, trust?: string): Promise<void> {
  await editor.openFolder(settings, trust);
  await editor.open("served.mez", "print(x);\n");
  await editor.counts(SQUIGGLE, 1);
}
