import assert from "node:assert/strict";
import { test } from "node:test";
import { inNewTab, site, tab } from "./support/session.ts";

test("it takes typing and Run while Python loads, and then works offline", () =>
  inNewTab(async (own) => {
    const context = own.page.context();
    const requested: string[] = [];
    context.on("request", (request) => requested.push(request.url()));
    let release = () => {};
    site.network.hold = new Promise((resolve) => (release = resolve));
    await own.visit(site.url);
    await own.replaceText("");
    await own.page.keyboard.type("print(6 * 7);");
    await own.button("Run").click();
    await own.ending("as soon as");
    await own.page.waitForFunction(() => document.querySelector("progress")?.value);
    release();
    assert.equal(await own.ending("Finished"), "42\n");
    assert.deepEqual(
      requested.filter((url) => !url.startsWith(site.url)),
      [],
    );
    assert.deepEqual(site.network.missing, []);

    await own.page.waitForFunction(() => navigator.serviceWorker.controller);
    site.network.isDown = true;
    try {
      await own.page.reload();
      assert.equal(await own.run(), "42\n");
      await (await own.view("Machine")).getByRole("slider").waitFor();
    } finally {
      site.network.isDown = false;
    }
  }));

test("a download that fails is named", () =>
  inNewTab(async (own) => {
    await own.page.context().route("**/*.wasm", (route) => route.fulfill({ body: "Blocked" }));
    await own.visit(site.insecureUrl);
    await own.button("Run").click();
    await own.page
      .getByRole("alert")
      .getByText("pyodide.asm.wasm could not be downloaded")
      .waitFor();
    await own.ending("Stopped");
  }));

test("a browser that is too old gets one sentence", () =>
  inNewTab(async ({ page }) => {
    await page.addInitScript(() => Reflect.deleteProperty(WebAssembly, "Tag"));
    await page.goto(site.url);
    assert.match(await page.locator("body").innerText(), /^This browser is too old[^.]*\.$/);
  }));

test("Tab passes through the page, and never stays in the editor", async () => {
  await tab.open("print(1);");
  await tab.view("Lesson");
  await tab.button("Run").focus();
  const names = [];
  for (let count = 0; count < 7; count++) {
    await tab.press("Tab");
    names.push(await tab.page.evaluate(() => document.activeElement?.closest("[id]")?.id));
  }
  assert.deepEqual(names, ["stop", "name", "language", "source", "format", "output", "lesson-tab"]);
  await tab.press("ArrowRight");
  await tab.page.getByRole("tabpanel", { name: "Machine" }).waitFor();
});

for (const [colorScheme, width] of [
  ["light", 1280],
  ["dark", 360],
] as const) {
  test(`axe finds nothing in ${colorScheme}, ${width} pixels wide, and it all fits`, async () => {
    const { page } = tab;
    const check = async () => {
      await tab.checkAccessibility();
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
    };
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    await tab.open('Num unused; ~< a >~\nprint("a", x);');
    await tab.run([], "cannot start");
    await tab.view("Lesson");
    await check();
    await tab.output.getByRole("button", { name: "Explain" }).click();
    await page.getByRole("dialog").waitFor();
    await check();
    await tab.press("Escape");
    for (const name of ["Examples", "My programs", "Share"]) {
      await tab.button(name).click();
      await check();
      await tab.press("Escape");
    }
    await tab.open('Num a[3];\nscan(Num, a[1]);\nprint("a" + a[1]);');
    await tab.button("Run").click();
    await tab.ending("Waiting for input");
    await (await tab.view("Machine")).getByText(/^0 of . steps? so far/).waitFor();
    await tab.button("End").click();
    await page.getByLabel("Enter a number").waitFor();
    await check();
    await (await tab.view("Tree")).getByText("scan").first().click();
    await check();
    await tab.view("Reference");
    await check();
    await page.setViewportSize({ width: 1280, height: 800 });
  });
}
