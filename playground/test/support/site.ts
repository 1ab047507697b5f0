/** The built site on the plainest of servers, under a sub-path, and Chromium to visit it. */

import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { type BrowserContextOptions, chromium } from "playwright-core";
import { Tab } from "./tab.ts";

/** It only turns a hang into a failure. */
export const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 120_000);
const PATH = "/class%201/mez/";
/** As on an old server, which has not heard of WebAssembly. */
const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

export type Site = Awaited<ReturnType<typeof startSite>>;

/** `elsewhere` gives the folder of each first segment of a path that is not the site's. */
export async function startSite(elsewhere: Record<string, string> = {}, types = TYPES) {
  const network = { hold: Promise.resolve(), isDown: false, missing: [] as string[] };
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url ?? "", "http://site");
    const [, first = "", ...rest] = pathname.split("/");
    const file = pathname.startsWith(PATH)
      ? join("dist", pathname.slice(PATH.length) || "index.html")
      : join(elsewhere[first] ?? "nowhere", ...rest);
    const send = async () => {
      if (file.endsWith(".wasm")) await network.hold;
      if (network.isDown) return request.socket.destroy();
      const body = await readFile(file);
      response.setHeader("Content-Type", { ...TYPES, ...types }[extname(file)] ?? "text/plain");
      return response.end(body);
    };
    send().catch(() => {
      network.missing.push(pathname);
      response.writeHead(404).end();
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address() as AddressInfo;
  const executablePath = execFileSync("sh", ["-c", "command -v chromium"]).toString().trim();
  const args = ["--host-resolver-rules=MAP school.test 127.0.0.1"];
  const browser = await chromium.launch({ executablePath, args, timeout: PATIENCE_MS });
  const url = `http://127.0.0.1:${port}${PATH}`;
  return {
    network,
    url,
    /** Plain http on a school's network: no service worker, and no clipboard. */
    insecureUrl: url.replace("127.0.0.1", "school.test"),
    /** In a browser profile of its own. */
    async newTab(options: BrowserContextOptions = {}): Promise<Tab> {
      const viewport = { width: 1280, height: 800 };
      const context = await browser.newContext({ viewport, ...options });
      context.setDefaultTimeout(PATIENCE_MS);
      return new Tab(await context.newPage());
    },
    async close(): Promise<void> {
      await browser.close();
      server.closeAllConnections();
      server.close();
    },
  };
}
