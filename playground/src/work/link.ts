/** A program in the fragment of a URL. This is a stored format: see docs/playground.md. */

import type { Program } from "./program.ts";

export interface Linked extends Omit<Program, "name"> {
  isDamaged: boolean;
}

export function fragmentOf({ lang, code, toml = "" }: Omit<Program, "name">): string {
  const course = lang === "course" ? `&toml=${encoded(toml)}` : "";
  return `#lang=${encoded(lang)}${course}&code=${encoded(code)}`;
}

export function readFragment(fragment: string): Linked | undefined {
  const fields = new Map<string, string>();
  let isDamaged = false;
  for (const [, key = "", value = ""] of fragment.matchAll(/[#&](\w+)=([^&]*)/g)) {
    try {
      fields.set(key, decodeURIComponent(value));
    } catch {
      // It has been cut short, or written by hand. This decoder keeps what it cannot read.
      fields.set(key, new URLSearchParams(`_=${value.replaceAll("+", "%2B")}`).get("_") ?? "");
      isDamaged = true;
    }
  }
  const [lang = "mez", code, toml] = ["lang", "code", "toml"].map((key) => fields.get(key));
  if (code === undefined && toml === undefined) return undefined;
  return { lang: lang.toLowerCase(), code: code ?? "", toml, isDamaged };
}

/** Also the signs at which mail and chat programs take a link to end. */
function encoded(text: string): string {
  return encodeURIComponent(text.toWellFormed()).replace(
    /[!'()*~]|[._-]$/g,
    (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}
