/** A language's TextMate grammar and editor configuration, from scripts/language_facts.py. */

const NAME = String.raw`[\p{L}_]\w*`;
const BRACKETS = ["{}", "[]", "()"].map((pair) => [...pair]);

export function grammar(id, facts) {
  const scoped = (scope, match) => ({ name: `${scope}.${id}`, match });
  const flags = facts.instructions ? "(?i)" : "";
  const words = (scope, list) => (list.length ? [scoped(scope, flags + anyWord(list))] : []);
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
    ...words("storage.type", facts.types),
    ...words("constant.language", facts.constants),
    scoped("entity.name.function", String.raw`${NAME}(?=\s*\()`),
    scoped("variable.other", NAME),
    scoped("constant.numeric", String.raw`(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?`),
    // One character at a time, so that an operator cannot swallow the start of a comment.
    scoped("keyword.operator", "[-+*/%^<>=!&|:]"),
  ];
  return { scopeName: `source.${id}`, patterns };
}

/** An instruction is one only at the start of a line, or after labels. Elsewhere it is a name. */
function assemblyLine(id, instructions) {
  const label = String.raw`\w+\s*:`;
  return {
    match: String.raw`(?i)^\s*(?:((?:${label}\s*)+)|(?=${anyWord(instructions)}))(${anyWord(instructions)})?`,
    captures: {
      1: { name: `entity.name.function.label.${id}` },
      2: { name: `keyword.other.instruction.${id}` },
    },
  };
}

export function configuration({ comments, block, heads }) {
  const line = comments.find(({ closing }) => !closing);
  const enclosed = comments.find(({ closing }) => closing);
  const pairs = [...BRACKETS, ['"', '"'], ["'", "'"]];
  return {
    comments: {
      lineComment: line?.opening,
      blockComment: enclosed && [enclosed.opening, enclosed.closing],
    },
    brackets: BRACKETS,
    surroundingPairs: pairs,
    // Not a comment's marks: typing the closing one would not go over it, but add a second.
    autoClosingPairs: pairs.map(([open, close]) => ({ open, close, notIn: ["string", "comment"] })),
    indentationRules: block && indentation(block, heads, comments),
  };
}

function indentation({ opener, closer }, heads, comments) {
  const lineEnd = String.raw`\s*((${comments.map(({ opening }) => escape(opening)).join("|")}).*)?$`;
  return {
    increaseIndentPattern: token(opener) + lineEnd,
    decreaseIndentPattern: String.raw`^\s*${token(closer)}`,
    // The head of a branch or a loop whose body has no brackets.
    indentNextLinePattern: String.raw`^\s*${anyWord(heads)}([^{}]*[)\]])?\s*$`,
  };
}

function anyWord(words) {
  return String.raw`\b(?:${words.join("|")})\b`;
}

function token(text) {
  return /\w/.test(text) ? anyWord([text]) : escape(text);
}

function escape(text) {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}
