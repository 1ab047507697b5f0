import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { NOTIFICATION, SOURCE } from "./support/editor.ts";
import { editor, scenario } from "./support/session.ts";
import { until } from "./support/until.ts";

const ENCODING = "#status\\.editor\\.encoding";
const program = (text: string) => Buffer.from(`print("${text}");\n`, "latin1");
const GBK = program("\xc4\xe3\xba\xc3");

const FILES: [name: string, bytes: Buffer, text: string, encoding: string][] = [
  ["gbk.mez", GBK, "你好", "GBK"],
  ["western.mez", program("caf\xe9"), "café", "Windows 1252"],
  ["utf8.mez", program("caf\xc3\xa9"), "café", "UTF-8"],
];

const saved = (name: string) => readFileSync(join(editor.folder, name));

async function addLineAndSave(name: string): Promise<void> {
  const before = saved(name);
  await editor.page.locator(SOURCE).first().click();
  await editor.press("Control+End", "Enter", "Control+s");
  await until(() => saved(name).length > before.length);
}

scenario("a short file is read in its encoding, and a save keeps its bytes", async () => {
  for (const [name, bytes, text, encoding] of FILES) {
    await editor.open(name, bytes);
    await editor.sees(SOURCE, text);
    await editor.sees(ENCODING, encoding);
    await addLineAndSave(name);
    assert.deepEqual(saved(name), Buffer.concat([bytes, Buffer.from("\n")]));
  }
  assert.equal(await editor.text(NOTIFICATION), "");
});

scenario("a garbled file gets a warning, and a save keeps the original", async () => {
  await editor.open("garbled.mez", GBK);
  await editor.sees(ENCODING, "GBK");
  await editor.page.locator(ENCODING).click();
  await editor.choose("Reopen with Encoding");
  await editor.choose("UTF-8");
  await editor.sees(NOTIFICATION, /looks garbled.*"Reopen with Encoding"/);
  await addLineAndSave("garbled.mez");
  await editor.sees(NOTIFICATION, 'kept as "garbled.mez.original"');
  assert.deepEqual(saved("garbled.mez.original"), GBK);
});

scenario("a character that the file's encoding lacks is not lost in silence", async () => {
  await editor.open("lacking.mez", GBK);
  await editor.sees(ENCODING, "GBK");
  await editor.goTo(1, 8);
  await editor.type("😀");
  await editor.press("Control+s");
  await editor.sees(NOTIFICATION, 'has no "😀"');
  await editor.button("Save with Encoding").click();
  await editor.choose("Save with Encoding");
  await editor.choose("UTF-8");
  await until(() => saved("lacking.mez").includes("😀你好"));
});
