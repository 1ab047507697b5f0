/** One site for all the tests, and one tab that most of them share, as Python is slow to start. */

import assert from "node:assert/strict";
import { after, afterEach } from "node:test";
import { setTimeout } from "node:timers/promises";
import type { BrowserContextOptions } from "playwright-core";
import { PATIENCE_MS, startSite } from "./site.ts";
import type { Tab } from "./tab.ts";

export const site = await startSite();
/** On plain http, which has the fewest of a browser's features. */
export const tab = await site.newTab();
await tab.visit(site.insecureUrl);

afterEach(() => assert.deepEqual(tab.errors.splice(0), []));
after(() => site.close());

/** With a browser profile of its own. */
export async function inNewTab(use: (tab: Tab) => Promise<void>, options?: BrowserContextOptions) {
  const own = await site.newTab(options);
  try {
    await use(own);
    assert.deepEqual(own.errors, []);
  } finally {
    await own.page.context().close();
  }
}

/** For tests that need no Python. */
export function withoutPython(use: (tab: Tab) => Promise<void>) {
  return inNewTab(async (own) => {
    await own.page.context().route("**/browser.js", () => {});
    await use(own);
  });
}

export async function eventually<T>(read: () => Promise<T>, expected: T): Promise<void> {
  for (const end = Date.now() + PATIENCE_MS; ; await setTimeout(50)) {
    try {
      return assert.deepEqual(await read(), expected);
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}
