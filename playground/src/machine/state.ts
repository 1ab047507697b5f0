/** Draws what the machine holds. A changed value is marked for the eye and for a screen reader. */

import type { Line } from "@codemirror/state";
import { counted, make } from "../dom.ts";
import type { Span } from "../editor/marks.ts";
import type { Group, Picture, Recording, Row } from "./recorder.ts";

/** Of a source line, before the part that is marked. */
const LEAD_CHARACTERS = 20;

export function drawn({ registers, calls, depth, groups }: Picture): HTMLElement[] {
  const sections = registers.map((row) =>
    row.length === null ? section("Accumulator", boxes(row)) : section("Stack", stack(row)),
  );
  sections.push(...groups.map(({ title, rows }) => section(title, variables(rows))));
  const frames = calls.map(frame);
  if (depth > calls.length) frames.push(faint(`and ${counted(depth - calls.length, "call")} more`));
  if (calls.length) sections.push(section("Frames", ...frames));
  return sections;
}

/** `line` is that of the next instruction, if there is one. */
export function caption(picture: Picture, line: Line | undefined, error: Recording["error"]) {
  if (!line) return ["The program has ended."];
  if (error) {
    const place = make("strong", "severity", `error on line ${line.number}`);
    return [place, `: ${error.message}; ${error.help}`];
  }
  return [
    make("span", "faint", `Next, for line ${line.number}: `),
    make("code", "", picture.instruction),
    ` ${picture.explanation.replaceAll("`", "")}`,
  ];
}

export function excerpt({ text, from }: Line, span: Span) {
  const [start, end] = [span.from - from, span.to - from];
  const before = text.slice(0, start).trimStart().slice(-LEAD_CHARACTERS);
  return [before, make("mark", "", text.slice(start, end)), text.slice(end, end + 100)];
}

function section(title: string, ...content: HTMLElement[]): HTMLElement {
  return make("section", "", make("h2", "", title), ...content);
}

function frame({ title, rows }: Group): HTMLElement {
  return make("div", "frame", make("h3", "", `${title}()`), rows.length > 0 && variables(rows));
}

function variables(rows: Row[]): HTMLElement {
  const entries = rows.flatMap((row) => [make("dt", "", row.name), make("dd", "", boxes(row))]);
  return make("dl", "", ...entries);
}

function stack(row: Row): HTMLElement {
  if (!row.length) return faint("empty");
  const list = make("ol", "stack", ...row.boxes.toReversed().map((it) => make("li", "", box(it))));
  list.setAttribute("aria-label", "From the top down");
  const hidden = row.length - row.boxes.length;
  return make("div", "", list, hidden > 0 && faint(`and ${counted(hidden, "value")} below`));
}

function boxes(row: Row): HTMLElement {
  if (row.length === null) return make("div", "boxes", ...row.boxes.map(box));
  const elements = row.boxes.map((it) =>
    make("span", "element", make("small", "", it.name), box(it)),
  );
  const isPart = row.length > row.boxes.length;
  return make("div", "boxes", ...elements, isPart && faint(`of ${counted(row.length, "element")}`));
}

function box({ value, changed }: Row["boxes"][number]): HTMLElement {
  if (!changed) return make("span", "box", value);
  return make("mark", "box", value, make("span", "unseen", " (changed)"));
}

function faint(text: string): HTMLElement {
  return make("p", "faint", text);
}
