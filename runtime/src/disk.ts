/** Shows the computer's files to Pyodide's Python, which has POSIX paths on every system. */

import { readdirSync, statSync } from "node:fs";
import type { Platform } from "./worker.ts";

type Files = Parameters<NonNullable<Platform["mount"]>>[0];

/** Folders that Pyodide needs for itself. */
const OWN_FOLDERS = ["dev", "lib", "proc"];
/** A drive or a network share, in a message's own fields. In a user's text, quotes are escaped. */
const WINDOWS_ROOT =
  /"(?:uri|program)": ?"(?:file:(?:\/\/(?=\/))?)?(\/[a-z](?::|%3a)|\/\/[^/"]+\/[^/"]+)\//gi;
const PATH_FIELDS = ["program", "cwd", "path"];

export const isWindows = process.platform === "win32";

export class Disk {
  /** Python's name for each root, and the system's. */
  private readonly roots = new Map<string, string>();
  private files?: Files;

  constructor() {
    if (isWindows) return;
    for (const name of readdirSync("/")) {
      if (!OWN_FOLDERS.includes(name)) this.add(`/${name}`, `/${name}/`);
    }
  }

  attach(files: Files): void {
    this.files = files;
    // pygls reads a URI's drive as "c:/x", which is relative here.
    if (isWindows) files.chdir("/");
    for (const [name, root] of this.roots) mount(files, name, root);
  }

  /** Windows' roots are added only when named, since one that is out of reach is slow to fail. */
  notice(body: Uint8Array): void {
    if (!isWindows) return;
    for (const [, root = ""] of Buffer.from(body).toString().matchAll(WINDOWS_ROOT)) {
      const name = root.replace(/(%[\da-f]{2})+/gi, (escapes) =>
        Buffer.from(escapes.replaceAll("%", ""), "hex").toString(),
      );
      const path = toWindows(`${name}/`);
      this.add(toPosix(path).slice(0, -1), path);
    }
  }

  private add(name: string, root: string): void {
    if (this.roots.has(name)) return;
    this.roots.set(name, root);
    if (this.files) mount(this.files, name, root);
  }
}

function mount(files: Files, name: string, root: string): void {
  const { NODEFS } = (files as unknown as { filesystems: { NODEFS: Emscripten.FileSystemType } })
    .filesystems;
  try {
    if (!statSync(root).isDirectory()) return;
    files.mkdirTree(name);
    files.mount(NODEFS, { root }, name);
  } catch {
    // A folder that this user may not see.
  }
}

/** `c:\x` is `/c:/x`, as in a URI, and `\\host\share` is `//host/share`. */
export function toPosix(path: string): string {
  return path.replaceAll("\\", "/").replace(/^[a-z]:/i, (drive) => `/${drive.toLowerCase()}`);
}

export function toWindows(path: string): string {
  return path.startsWith("/") ? path.replace(/^\/(?=[a-z]:)/i, "").replaceAll("/", "\\") : path;
}

/** The debugger's messages hold paths, where the language server's hold URIs. */
export function withPaths(body: Uint8Array, convert: (path: string) => string): Uint8Array {
  const converted = (key: string, value: unknown) =>
    typeof value === "string" && PATH_FIELDS.includes(key) ? convert(value) : value;
  try {
    return Buffer.from(JSON.stringify(JSON.parse(Buffer.from(body).toString(), converted)));
  } catch {
    return body; // The server says what is wrong with it.
  }
}
