export interface Program {
  /** A file's name. */
  name: string;
  /** A language's name, or "course". */
  lang: string;
  code: string;
  /** The mez.toml of a course language. */
  toml?: string;
}

export function withExtension(name: string, extension = ""): string {
  return name.replace(/(?<=.)\.[^.]*$/, "") + extension;
}

/** `sum.mez`, or else `sum-2.mez`, and so on. */
export function unusedName(name: string, used: string[]): string {
  const stem = withExtension(name);
  let found = name;
  for (let number = 2; used.includes(found); number++) {
    found = `${stem.replace(/-\d+$/, "")}-${number}${name.slice(stem.length)}`;
  }
  return found;
}
