/** Opening files from the reader's computer, and downloading to it. */

import { make } from "../dom.ts";
import { tell } from "../notices.ts";
import { messageOf, type Server } from "../server.ts";
import { blank, type Desk } from "./desk.ts";

/** A little more than the limit for a program, so that `mez` itself refuses and says why. */
const MOST_BYTES = 16 * 1024 * 1024 + 1;

interface Opened {
  text: string;
  language: string | null;
}

/** Each becomes a saved program. A mez.toml goes first, and serves the files that it claims. */
export async function openFiles(files: File[], server: Server, desk: Desk): Promise<void> {
  const isToml = (file: File) => Number(/\.toml$/i.test(file.name));
  const refusals = [];
  let toml = desk.program.toml;
  for (const file of files.sort((a, b) => isToml(b) - isToml(a))) {
    try {
      const params = { name: file.name, base64: await base64(file), toml };
      const { text, language } = await server.ask<Opened>("mez/playground/open", params);
      if (language === "toml") {
        toml = text;
        desk.open({ ...blank("course"), toml });
        if (files.length > 1) continue;
      } else {
        const lang = language ?? desk.program.lang;
        desk.open({ name: file.name, lang, code: text, ...(lang === "course" && { toml }) });
      }
      desk.change({});
    } catch (error) {
      refusals.push(`${messageOf(error)}.`);
    }
  }
  if (refusals.length) tell(refusals.join(" "));
}

export function download(name: string, text: string): void {
  const link = make("a");
  // With a text type, browsers would add ".txt".
  link.href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

function base64(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve((reader.result as string).split("base64,").at(-1) ?? "");
    reader.onerror = () => reject(new Error(`${file.name} cannot be read`));
    reader.readAsDataURL(file.slice(0, MOST_BYTES));
  });
}
