/** A language as scripts/language_facts.py and the server's `mez/course` describe it. */
export interface Facts {
  /** A `closing` of "" is the end of the line, and " " the next space. */
  comments: { opening: string; closing: string }[];
  keywords: string[];
  /** Keywords at the start of a statement, and names anywhere else. */
  unreserved?: string[];
  types: string[];
  constants: string[];
  /** The words that a body follows. */
  heads?: string[];
  block?: { opener: string; closer: string } | null;
  instructions?: string[];
}

export function anyWord(words: string[]): string {
  return String.raw`\b(?:${words.map(escape).join("|")})\b`;
}

export function escape(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}
