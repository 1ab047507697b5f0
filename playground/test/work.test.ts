import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { fragmentOf, readFragment } from "../src/work/link.ts";
import { eventually, site, tab, withoutPython } from "./support/session.ts";
import { Tab } from "./support/tab.ts";

/** As the first release with a playground stored them. Add to these, and never change them. */
const STORED = JSON.parse(readFileSync("test/samples/stored.json", "utf8")) as {
  links: { fragment: string; program: { lang: string; code: string; toml?: string } }[];
  localStorage: Record<string, string>;
};

async function savedNames(own: Tab): Promise<string[]> {
  await own.button("My programs").click();
  const names = await own.page.locator(".card strong").allTextContents();
  await own.press("Escape");
  return names;
}

test("stored links open whole", () => {
  for (const { fragment, program } of STORED.links) {
    for (const each of [fragment, fragmentOf(program)]) {
      assert.deepEqual(readFragment(each), { toml: undefined, ...program, isDamaged: false });
    }
  }
  assert.equal(readFragment("#lang=mez&code=a%20b%E4%BD")?.isDamaged, true);
  assert.equal(readFragment("#lesson"), undefined);
});

test("stored work opens whole, and what is unreadable is left alone", () =>
  withoutPython(async (own) => {
    const stored = { ...STORED.localStorage, "mez.playground.program.1": "{broken" };
    await own.page.addInitScript((items) => Object.assign(localStorage, items), stored);
    await own.visit(site.url);
    assert.equal(await own.text(), "{ write 20 + 22; }");
    assert.equal(await own.page.getByLabel("Language", { exact: true }).inputValue(), "test");
    await own.button("My programs").click();
    await own.page.getByRole("button", { name: /^old.abc/ }).click();
    await own.page.getByRole("tab", { name: "mez.toml" }).click();
    await own.page.getByText('title = "ABC"').waitFor();
    assert.deepEqual(
      await own.page.evaluate(() => Object.fromEntries(Object.entries(localStorage))),
      stored,
    );
  }));

test("work survives a reload, a link, an example and a second tab", () =>
  withoutPython(async (first) => {
    await first.visit(site.url);
    await first.replaceText("print(1);");
    await first.page.reload();
    await eventually(() => first.text(), "print(1);");

    await first.open("print(2);");
    assert.deepEqual(await savedNames(first), ["hello.mez"]);
    await first.replaceText("print(3);");
    // From the page, since a reload from outside can overtake the news that the address changed.
    await Promise.all([first.page.waitForEvent("load"), first.page.evaluate("location.reload()")]);
    await eventually(() => first.text(), "print(3);");

    const second = new Tab(await first.page.context().newPage());
    await second.visit(site.url);
    await second.replaceText("print(4);");
    await first.page.getByText("changed in another tab").waitFor();
    await Promise.all([first.page.reload(), second.page.reload()]);
    await eventually(() => Promise.all([first.text(), second.text()]), ["print(3);", "print(4);"]);

    await first.button("Examples").click();
    await first.page.getByRole("button", { name: "hello.mez" }).click();
    await first.replaceText("print(5);");
    const names = ["hello-2.mez", "shared-2.mez", "shared.mez", "hello.mez"];
    assert.deepEqual((await savedNames(first)).sort(), names.sort());
  }));

test("with no room in the storage, it says so and goes on", () =>
  withoutPython(async (own) => {
    await own.page.addInitScript(() => {
      Storage.prototype.setItem = () => {
        throw new DOMException("", "QuotaExceededError");
      };
    });
    await own.visit(site.url);
    await own.replaceText("print(1);");
    await own.page.getByRole("alert").getByText("download your program").waitFor();
  }));

test("a shared link holds the program, and opening it runs nothing", async () => {
  const code = 'print("1+1 & <b>50%</b> #x");';
  await tab.open("", "mez");
  await tab.replaceText(code);
  await tab.button("Share").click();
  const link = await tab.page.getByRole("textbox", { name: "Link" }).inputValue();
  await tab.press("Escape");
  assert.ok(link.startsWith(`${site.insecureUrl}#lang=mez&code=`));
  await tab.open("print(x);");
  await tab.problems.getByText("1 error").waitFor();
  await tab.page.goto(link);
  await tab.problems.getByText("No problems").waitFor();
  assert.equal(await tab.text(), code);
  assert.deepEqual(await tab.page.locator("#run-status, #printed").allTextContents(), ["", ""]);
});

test("files open in their own encoding and language, and their names stay text", async () => {
  const source = "/* 计算两个数的和，然后输出结果 */\r\n{ write 1; }";
  const gbk = "2f2a20bcc6cbe3c1bdb8f6cafdb5c4bacda3acc8bbbaf3cae4b3f6bde1b9fb202a2f0d0a";
  const files = {
    "<img src=x>.txt": Buffer.concat([Buffer.from(gbk, "hex"), Buffer.from("{ write 1; }")]),
    "wide.msct": Buffer.from(`\ufeff${source}`, "utf16le"),
  };
  const choose = (name: string, buffer: Buffer) =>
    tab.page.locator("input[type=file]").setInputFiles({ name, buffer, mimeType: "text/plain" });
  for (const [name, buffer] of Object.entries(files)) {
    await tab.open("");
    await choose(name, buffer);
    await eventually(() => tab.text(), source.replace("\r", ""));
    assert.equal(await tab.run(), "1\n");
    assert.ok((await savedNames(tab)).includes(name));
  }
  await choose("a.mez", Buffer.from(Array.from({ length: 999 }, (_, index) => index % 7)));
  await tab.page.getByText("a.mez is a binary file").waitFor();

  const downloaded = tab.page.waitForEvent("download");
  await tab.button("Download").click();
  assert.equal((await downloaded).suggestedFilename(), "wide.msct");
  assert.equal(readFileSync(await (await downloaded).path(), "utf8"), source.replace("\r", ""));
});
