import assert from "node:assert/strict";
import { test } from "node:test";
import { Keyboard } from "../src/run/keyboard.ts";
import { printable } from "../src/run/screen.ts";

const ignore = () => undefined;

const CASES: [name: string, keys: string, lines: (string | null)[]][] = [
  ["a paste with any line ends", "1\r2\r\n3\n", ["1\n", "2\n", "3\n"]],
  ["a bracketed paste", "\x1b[200~1\r2\x1b[201~\r", ["1\n", "2\n"]],
  ["backspace", "12\x7f3\r", ["13\n"]],
  ["backspace on an empty line", "\x7f\b4\r", ["4\n"]],
  ["backspace over a whole emoji", "a👩‍💻\x7f中\r", ["a中\n"]],
  ["Ctrl+U", "12\x153\r", ["3\n"]],
  ["arrow and function keys", "1\x1b[D\x1b[1;5C\x1bOP2\r", ["12\n"]],
  ["Ctrl+D and Ctrl+Z, on an empty line only", "1\x04\r\x04\x1a", ["1\n", null, null]],
];

for (const [name, keys, lines] of CASES) {
  test(`the keyboard takes ${name}`, async () => {
    const keyboard = new Keyboard(ignore, ignore);
    keyboard.press(keys);
    for (const line of lines) assert.equal(await keyboard.readLine(), line);
  });
}

test("Ctrl+C interrupts at once, though nothing reads", () => {
  let interrupts = 0;
  new Keyboard(ignore, () => interrupts++).press("12\x03");
  assert.equal(interrupts, 1);
});

test("a program's output cannot command the terminal", () => {
  assert.equal(printable("a\x1b[2J\x9b\rb\tc\nd\r\n"), "a�[2J��b\tc\r\nd\r\n");
});
