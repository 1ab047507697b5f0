import { anyWord, escape, type Facts } from "./facts.ts";

const NAME = String.raw`[\p{L}_]\w*`;

/** The text of a language's TextMate grammar. */
export function grammar(id: string, facts: Facts): string {
  const scoped = (scope: string, match: string) => ({ name: `${scope}.${id}`, match });
  const flags = facts.instructions ? "(?i)" : "";
  const words = (scope: string, list: string[], after = "") =>
    list.length ? [scoped(scope, flags + anyWord(list) + after)] : [];
  const patterns = [
    ...facts.comments.map(({ opening, closing }) => ({
      name: `comment.${closing ? "block" : "line"}.${id}`,
      begin: escape(opening),
      end: closing ? escape(closing) : "$",
    })),
    ...Object.entries({ double: '"', single: "'" }).map(([kind, quote]) => ({
      name: `string.quoted.${kind}.${id}`,
      begin: quote,
      end: `${quote}|$`,
      patterns: [scoped("constant.character.escape", String.raw`\\(u\{\h+\}|.)`)],
    })),
    ...(facts.instructions ? [assemblyLine(id, facts.instructions)] : []),
    ...words("keyword.control", facts.keywords),
    ...words("keyword.control", facts.unreserved ?? [], String.raw`(?=\s*(\w|\{|$))`),
    ...words("storage.type", facts.types),
    ...words("constant.language", facts.constants),
    scoped("entity.name.function", String.raw`${NAME}(?=\s*\()`),
    scoped("variable.other", NAME),
    scoped("constant.numeric", String.raw`(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?`),
    // One character at a time, so that an operator cannot swallow the start of a comment.
    scoped("keyword.operator", "[-+*/%^<>=!&|:]"),
  ];
  return JSON.stringify({ scopeName: `source.${id}`, patterns });
}

/** An instruction is one only at the start of a line, or after labels. Elsewhere it is a name. */
function assemblyLine(id: string, instructions: string[]) {
  const label = String.raw`\w+\s*:`;
  return {
    match: String.raw`(?i)^\s*(?:((?:${label}\s*)+)|(?=${anyWord(instructions)}))(${anyWord(instructions)})?`,
    captures: {
      1: { name: `entity.name.function.label.${id}` },
      2: { name: `keyword.other.instruction.${id}` },
    },
  };
}
