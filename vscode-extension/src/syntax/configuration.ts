/** How the editor comments, indents and pairs the brackets of a language. */

import { anyWord, escape, type Facts } from "./facts.ts";

const BRACKETS = ["{}", "[]", "()"].map((pair) => pair.split(""));
// Not a comment's marks: typing the closing one would not go over it, but add a second.
const PAIRS = [...BRACKETS, ['"', '"'], ["'", "'"]];

/** The text of a language configuration file. */
export function configuration(facts: Facts): string {
  const rules = {
    comments: commentRule(facts),
    brackets: BRACKETS,
    surroundingPairs: PAIRS,
    autoClosingPairs: PAIRS.map(([open, close]) => ({ open, close, notIn: ["string", "comment"] })),
    indentationRules: indentation(facts),
  };
  return JSON.stringify(rules, (_, value: unknown) =>
    value instanceof RegExp ? value.source : value,
  );
}

/** A comment that ends at the next space cannot hold a line. */
export function commentRule({ comments }: Facts) {
  const enclosed = comments.find(({ closing }) => closing.trim());
  return {
    lineComment: comments.find(({ closing }) => !closing)?.opening,
    blockComment: enclosed && ([enclosed.opening, enclosed.closing] as [string, string]),
  };
}

export function indentation({ block, heads = [], comments }: Facts) {
  if (!block) return undefined;
  const remarks = comments.map(({ opening }) => `|${escape(opening)}.*`).join("");
  return {
    increaseIndentPattern: new RegExp(String.raw`${token(block.opener)}\s*(${remarks})$`),
    decreaseIndentPattern: new RegExp(String.raw`^\s*${token(block.closer)}`),
    // The head of a branch or a loop whose body has no brackets.
    indentNextLinePattern: heads.length
      ? new RegExp(String.raw`^\s*${anyWord(heads)}([^{}]*[)\]])?\s*$`)
      : undefined,
  };
}

function token(text: string): string {
  return /\w/.test(text) ? anyWord([text]) : escape(text);
}
