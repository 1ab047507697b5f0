import { LISTING, TERMINAL } from "./support/editor.ts";
import { editor, scenario } from "./support/session.ts";
import { until } from "./support/until.ts";

const PROGRAM = "{\n    write 11;\n    write 22;\n}\n";
const LEFT = '.monaco-editor[data-uri$=".msct"]:not([data-uri^="mez-listing"])';
const RIGHT = '.monaco-editor[data-uri^="mez-listing"]';
const STATUS = ".statusbar-item";

async function showAssembly(name: string): Promise<void> {
  await editor.open(name, PROGRAM);
  await editor.command("MEZ: Show Assembly");
  await editor.sees(LISTING, "Loadi 11");
}

/** Waits until exactly these lines lie over a highlight. */
async function highlights(side: string, expected: string[]): Promise<void> {
  const lines = () =>
    editor.page.locator(side).evaluate((root) => {
      const top = (element: Element) => element.getBoundingClientRect().top;
      const marks = [...root.querySelectorAll('.view-overlays [class*="TextEditorDecoration"]')];
      return [...root.querySelectorAll(".view-line")]
        .filter((line) => marks.some((mark) => top(mark) === top(line)))
        .map((line) => line.textContent.replaceAll("\u00a0", " ").trim())
        .sort()
        .join();
    });
  await until(async () => (await lines()) === expected.join(), lines);
}

scenario(
  "the cursor on either side highlights the other, and instructions have hovers",
  async () => {
    await showAssembly("sides.msct");
    await editor.goTo(3);
    await highlights(RIGHT, ["Loadi 22", "Out"]);
    await editor.page.locator(LISTING, { hasText: "11" }).getByText("Loadi").click();
    await highlights(LEFT, ["write 11;"]);
    await editor.hover(/Loadi.*push/is);
  },
);

scenario("the assembly follows edits, and keeps the last good listing", async () => {
  await showAssembly("follow.msct");
  await editor.goTo(2, 11);
  await editor.type("3");
  await editor.sees(LISTING, "Loadi 311");
  await editor.type(")");
  await editor.sees(STATUS, "Last good listing");
  await editor.sees(LISTING, "Loadi 311");
  await editor.press("Backspace", "4");
  await editor.sees(LISTING, "Loadi 3411");
  await editor.counts(`${STATUS}:has-text("Last good listing")`, 0);
});

scenario("the listing itself runs", async () => {
  await showAssembly("itself.msct");
  await editor.page.locator(`${RIGHT} .codelens-decoration a`, { hasText: "Run on VM" }).click();
  await editor.sees(TERMINAL, "Running itself.msct.stackasm\n11\n22\nThe program finished.");
});

scenario("MEZ can show its C", async () => {
  await editor.open("hello.mez", 'print("Hello");\n');
  await editor.command("MEZ: Show C");
  await editor.sees(LISTING, '"Hello');
});

scenario("the tokens and the tree are shown, also of a broken program", async () => {
  await editor.open("parts.msct", PROGRAM);
  await editor.command("MEZ: Show Tokens");
  await editor.sees(LISTING, /write.*\n.*11.*\n.*;/);
  await editor.command("MEZ: Show Tree");
  await editor.sees(LISTING, /program/i);
  await editor.goTo(3, 12);
  await editor.type("3 )");
  await editor.sees(LISTING, "NUMBER 23");
  await editor.goTo(2, 12);
  await highlights(RIGHT, ["NUMBER 11"]);
  await editor.picture("tree");
});
