/** Colours, comments and indentation, from the same facts as the other editors have. */

import { HighlightStyle, StreamLanguage, type StringStream } from "@codemirror/language";
import { syntaxHighlighting } from "@codemirror/language";
import { toml } from "@codemirror/legacy-modes/mode/toml";
import { highlightCode, tags } from "@lezer/highlight";
import type { Facts } from "../content.ts";
import { make } from "../dom.ts";

interface State {
  /** What ends the comment that is open. */
  closing: string;
  depth: number;
}

const STYLE = HighlightStyle.define([
  { tag: [tags.keyword, tags.propertyName], class: "keyword" },
  { tag: [tags.typeName, tags.labelName], class: "type" },
  { tag: [tags.number, tags.atom], class: "number" },
  { tag: tags.string, class: "string" },
  { tag: tags.comment, class: "comment" },
]);

export const colours = syntaxHighlighting(STYLE);
export const tomlSyntax = StreamLanguage.define(toml);

const made = new WeakMap<Facts, StreamLanguage<State>>();

export function syntaxFor(facts: Facts): StreamLanguage<State> {
  const syntax = made.get(facts) ?? define(facts);
  made.set(facts, syntax);
  return syntax;
}

export function coloured(code: string, facts: Facts): Node[] {
  const nodes: Node[] = [];
  const add = (text: string, style = "") => nodes.push(make("span", style, text));
  highlightCode(code, syntaxFor(facts).parser.parse(code), STYLE, add, () => add("\n"));
  return nodes;
}

function define(facts: Facts): StreamLanguage<State> {
  const { comments, block } = facts;
  const fold = (word: string) => (facts.instructions ? word.toLowerCase() : word);
  const kinds = new Map<string, string>();
  const { keywords, instructions, types: typeName, constants: atom } = facts;
  const words = { keyword: [...keywords, ...(instructions ?? [])], typeName, atom };
  for (const [kind, list = []] of Object.entries(words)) {
    for (const word of list) kinds.set(fold(word), kind);
  }
  const closes = new RegExp(`^\\s*${block?.closer.replace(/\W/g, "\\$&") ?? "(?!)"}`);

  function token(stream: StringStream, state: State): string | null {
    if (state.closing) return restOfComment(stream, state);
    if (stream.eatSpace()) return null;
    const comment = comments.find(({ opening }) => stream.match(opening));
    if (comment) {
      if (comment.closing === "") stream.skipToEnd();
      else if (comment.closing === " ") stream.eatWhile(/\S/);
      else state.closing = comment.closing;
      return "comment";
    }
    if (stream.match(/^"(\\.|[^"])*"?/)) return "string";
    if (stream.match(/^\d+(\.\d+)?/)) return "number";
    if (!stream.match(/^[\p{L}_][\p{L}\d_]*/u)) stream.next();
    const text = stream.current();
    if (text === block?.opener) state.depth++;
    else if (text === block?.closer) state.depth = Math.max(0, state.depth - 1);
    if (instructions && stream.peek() === ":") return "labelName";
    return kinds.get(fold(text)) ?? null;
  }

  const line = comments.find(({ closing }) => closing === "")?.opening;
  const pair = comments.find(({ closing }) => closing.trim());
  return StreamLanguage.define<State>({
    startState: () => ({ closing: "", depth: 0 }),
    token,
    indent: (state, after, { unit }) =>
      block && !state.closing ? unit * Math.max(0, state.depth - Number(closes.test(after))) : null,
    languageData: {
      commentTokens: { line, block: pair && { open: pair.opening, close: pair.closing } },
      indentOnInput: new RegExp(`${closes.source}$`),
    },
  });
}

function restOfComment(stream: StringStream, state: State): string {
  if (stream.skipTo(state.closing)) {
    stream.match(state.closing);
    state.closing = "";
  } else {
    stream.skipToEnd();
  }
  return "comment";
}
