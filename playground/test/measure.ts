/** The browser's part of tests/benchmarks/playground.py: a request a line, and answers in seconds. */

import { createInterface } from "node:readline";
import { startSite } from "./support/site.ts";
import type { Tab } from "./support/tab.ts";

const site = await startSite(
  { bare: "test/bare", pyodide: "../runtime/node_modules/pyodide" },
  { ".mjs": "text/javascript", ".wasm": "application/wasm" },
);
let opened: Tab | undefined;

/** From the start of a first visit. */
async function secondsUntil(url: string, selector: string): Promise<number> {
  const { page } = await site.newTab();
  await page.goto(url, { waitUntil: "commit" });
  const seconds = await page.evaluate(
    (selector) =>
      new Promise<number>((resolve) => {
        new MutationObserver(() => {
          if (document.querySelector(selector)) resolve(performance.now() / 1000);
        }).observe(document, { subtree: true, childList: true, attributes: true });
      }),
    selector,
  );
  await page.context().close();
  return seconds;
}

interface Timed {
  /** In the page: gets the seconds since a key. */
  diagnosed?: (seconds: number) => void;
  nextSeconds?: Promise<number>;
  /** In the server's worker: from hearing of the last key to publishing its diagnostics. */
  lastSeconds?: number;
}

/** Runs in the page or in the server's worker, and watches what passes between them. */
function timeKeystrokes(): void {
  let start = 0;
  const timed = globalThis as Timed;
  const seconds = () => (performance.now() - start) / 1000;
  const is = (method: string, { body }: { body?: Uint8Array }) =>
    new TextDecoder().decode(body?.subarray(0, 100)).includes(method);
  if (typeof document === "undefined") {
    const [receive, post] = [onmessage, postMessage];
    onmessage = function (event: MessageEvent<object>) {
      if (is("didChange", event.data)) start = performance.now();
      receive?.call(this, event);
    };
    globalThis.postMessage = (message: object) => {
      post(message);
      if (is("publishDiagnostics", message)) timed.lastSeconds = seconds();
    };
    return;
  }
  addEventListener("keydown", () => (start = performance.now()), true);
  globalThis.Worker = class extends Worker {
    constructor(...args: ConstructorParameters<typeof Worker>) {
      super(...args);
      this.addEventListener("message", ({ data }: MessageEvent<object>) => {
        if (is("publishDiagnostics", data)) timed.diagnosed?.(seconds());
      });
    }
  };
}

async function tab(): Promise<Tab> {
  if (opened) return opened;
  opened = await site.newTab();
  await opened.page.addInitScript(timeKeystrokes);
  await opened.visit(site.url);
  // Now everything has loaded, as it has by the time that a person has typed a program.
  await opened.run();
  await opened.page.workers()[0]?.evaluate(timeKeystrokes);
  return opened;
}

const requests = {
  firstDiagnostic: () =>
    secondsUntil(`${site.url}#lang=mez&code=print(x)%3B`, ".cm-lintRange-error"),
  barePyodide: () => secondsUntil(new URL("/bare/index.html", site.url).href, ".started"),

  async open(code: string, language: string) {
    await (await tab()).open(code, language);
    await (await tab()).page.waitForTimeout(1500);
    return null;
  },

  /** On a new line before this one, from 0. */
  async type(line: number, statement: string, pause: number) {
    const { page, editor } = await tab();
    await editor.focus();
    await page.keyboard.press("Control+Alt+g");
    await page.keyboard.type(`${line}:999\n\n`);
    await page.waitForTimeout(300);
    const times = [];
    for (const key of statement) {
      await page.evaluate(() => {
        const timed = globalThis as Timed;
        timed.nextSeconds = new Promise((resolve) => (timed.diagnosed = resolve));
      });
      await page.keyboard.type(key, { delay: pause * 1000 });
      times.push([
        await page.evaluate(() => (globalThis as Timed).nextSeconds),
        await page.workers()[0]?.evaluate(() => (globalThis as Timed).lastSeconds),
      ]);
    }
    return times;
  },

  /** From the input, which each of these programs reads first, to the end. */
  async run(input: string) {
    const user = await tab();
    await user.button("Run").click();
    await user.ending("Waiting for input");
    await user.page.keyboard.type(input);
    const seconds = await user.page.evaluate(async () => {
      const [status, start] = [document.querySelector("#run-status"), performance.now()];
      document.querySelector<HTMLFormElement>("#input-line")?.requestSubmit();
      while (status && /Waiting|Running/.test(status.textContent)) {
        await new Promise((resolve) => {
          new MutationObserver(resolve).observe(status, { childList: true });
        });
      }
      return (performance.now() - start) / 1000;
    });
    return [seconds, await user.ending("Finished")];
  },
};

for await (const line of createInterface(process.stdin)) {
  const [name, ...args] = JSON.parse(line) as [keyof typeof requests, never, never, never];
  console.log(JSON.stringify(await requests[name](...args)));
}
await site.close();
