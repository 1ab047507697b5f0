/** Saved programs, each under a key of its own. This is a stored format: see docs/playground.md. */

import type { Program } from "./program.ts";

const PREFIX = "mez.playground.program.";
const THIS_TAB = "mez.playground.tab";

export interface Saved extends Program {
  /** Milliseconds since 1970. */
  saved: number;
}

export interface Entry {
  key: string;
  program: Saved;
}

/** The latest first. */
export function entries(): Entry[] {
  const keys = attempt(() => Object.keys(localStorage)) ?? [];
  return keys
    .filter((key) => key.startsWith(PREFIX))
    .flatMap((key) => entry(key) ?? [])
    .sort((a, b) => b.program.saved - a.program.saved);
}

export function entry(key: string): Entry | undefined {
  const program = parsed(attempt(() => localStorage.getItem(key)));
  return program && { key, program };
}

export function newKey(): string {
  return PREFIX + crypto.getRandomValues(new Uint32Array(2)).join("-");
}

/** False if the browser's storage is full or switched off. */
export function save({ key, program }: Entry): boolean {
  const write = () => (localStorage.setItem(key, JSON.stringify(program)), true);
  return attempt(write) ?? false;
}

export function remove(key: string): void {
  localStorage.removeItem(key);
}

/** What this tab shows after a reload: a saved program's key, or a program that is not saved. */
export function rememberForTab(shown: string | Program): void {
  attempt(() => sessionStorage.setItem(THIS_TAB, JSON.stringify(shown)));
}

export function recallForTab(): Entry | Program | undefined {
  const text = attempt(() => sessionStorage.getItem(THIS_TAB));
  const shown = attempt(() => JSON.parse(text ?? "") as unknown);
  return typeof shown === "string" ? entry(shown) : parsed(text);
}

/** Fields that a later release adds are kept. */
function parsed(text: string | null | undefined): Saved | undefined {
  const value = attempt(() => JSON.parse(text ?? "") as Partial<Saved> | null);
  if (typeof value?.code !== "string") return undefined;
  return { name: "program", lang: "mez", saved: 0, ...value, code: value.code };
}

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
