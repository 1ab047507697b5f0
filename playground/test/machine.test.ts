import assert from "node:assert/strict";
import { test } from "node:test";
import { eventually, tab } from "./support/session.ts";

const { page } = tab;
const texts = (selector: string) => page.locator(selector).allTextContents();
const shows = (selector: string, ...expected: string[]) =>
  eventually(() => texts(selector), expected);

async function watch(code: string, lang: string, position: RegExp): Promise<void> {
  await tab.open(code, lang);
  await (await tab.view("Machine")).getByText(position).waitFor();
}

test("stepping either way marks the instruction, its source and what has changed", async () => {
  await watch('Str e = "😀";\nNum a = 6 * 7;\nprint(e, a);', "mez", /^0 of \d+ steps$/);
  await tab.button("Next statement").click();
  await shows("#source .current", "6");
  await shows("#state mark", '"😀" (changed)');
  await tab.button("Step").click();
  await tab.button("Step").click();
  await shows(".stack .box", "7 (changed)", "6");
  await shows("#listing .current", "        Multiply");
  await tab.button("Step").click();
  await shows(".stack .box", "42 (changed)");
  await tab.button("Step back").click();
  await shows(".stack .box", "7 (changed)", "6");
  await tab.button("End").click();
  await shows("#screen", "😀42\n");
  await shows("#state dd", '"😀"', "42");
  await page.getByRole("slider").press("Home");
  await shows("#screen", "");
});

test("the cursor in the source marks the listing, and the other way round", async () => {
  await watch("{\nwrite 1;\nwrite 25;\n}", "test", /^0 of 5 steps$/);
  await tab.editor.getByText("25").click();
  await eventually(async () => (await texts("#listing .linked")).length, 2);
  await page.getByRole("textbox", { name: "Listing" }).getByText("25").click();
  await shows("#source .linked", "25");
});

test("the accumulator, input, and an error at the end", async () => {
  await watch(
    "void var n : 0\nscan n ;\nprint 6 / n ;\nreturn",
    "void",
    /^0 of \d+ steps? so far$/,
  );
  await page.getByRole("slider").press("End");
  const field = page.getByLabel("Enter a whole number");
  await field.fill("none");
  await field.press("Enter");
  await page.locator("#machine-complaint", { hasText: '"none"' }).waitFor();
  await field.fill("0");
  await field.press("Enter");
  await page.getByText(/of \d+ steps$/).waitFor();
  await tab.button("End").click();
  await page.locator("#caption", { hasText: /error on line 3: .*zero/ }).waitFor();
  await shows("#state section:first-child", "Accumulator6 (changed)");
  await shows("#screen", "none\n0\n");
});

test("frames, and the slider over a whole run", async () => {
  const down = "int down(int n) { if (n == 0) { return 0; } return down(n - 1); }";
  await watch(`${down}\nint main() { print down(20000); return 0; }`, "func", /^0 of .* steps$/);
  await page.getByRole("slider").fill("100000");
  await page.getByText(/and [\d,]+ calls more/).waitFor();
  await page.getByRole("slider").fill("2");
  await shows(".frame h3", "down()", "main()");
  await shows(".frame dd", "20000 (changed)");
});

test("a long array shows the element that changed", async () => {
  await watch("Num a[5000];\na[4321] = 9;\nprint(a[0]);", "mez", /^0 of \d+ steps$/);
  await tab.button("Next statement").dblclick();
  await shows(".element:has(mark)", "43219 (changed)");
});

test("an endless run is recorded in the background, until an edit ends it", async () => {
  await watch("for (;;) {}", "mez", /^0 of [\d,]{6,} steps so far$/);
  await tab.replaceText("print(;");
  await page.getByText("Line 1 has an error").waitFor();
  await tab.replaceText("print(1);");
  await page.getByText(/^0 of \d steps$/).waitFor();
});

test("tokens and the tree are linked to the source, also when it is broken", async () => {
  await tab.open('print("😀", 25 +);');
  for (const name of ["Tokens", "Tree"]) {
    const view = await tab.view(name);
    await view.getByText("25").click();
    await shows("#source .linked", "25");
    await tab.editor.focus();
    await tab.press("End", "Home", "ArrowRight");
    await view.locator(".linked", { hasText: "print" }).waitFor();
  }
  await tab.open("STOP\n", "acc");
  assert.ok(await page.getByText("No tree: this is accumulator assembly").textContent());
});
