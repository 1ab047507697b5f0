/** The manual's pages, and explanations, with a button to try each program. */

import DOMPurify from "dompurify";
import { marked } from "marked";
import { findLanguage, pages } from "../content.ts";
import { button, make } from "../dom.ts";
import { coloured } from "../editor/syntax.ts";
import { blank } from "../work/desk.ts";
import type { Program } from "../work/program.ts";

export interface PageActions {
  try(program: Program): void;
  /** What a link to this path from docs/ does, if the playground has anything for it. */
  follower(path: string): (() => void) | undefined;
}

export function page(path: string, actions: PageActions): HTMLElement {
  const stem = path.includes("lesson") ? "lesson" : "example";
  return rendered(pages[path] ?? "", path, stem, actions);
}

export function rendered(markdown: string, path: string, stem: string, actions: PageActions) {
  const article = make("div", "page");
  article.innerHTML = DOMPurify.sanitize(marked.parse(markdown, { async: false }));
  // The site has the one h1.
  for (const heading of article.querySelectorAll("h1, h2, h3")) {
    heading.setAttribute("aria-level", String(Number(heading.tagName[1]) + 1));
  }
  for (const image of article.querySelectorAll("img")) image.remove();
  for (const link of article.querySelectorAll("a")) {
    const target = new URL(link.getAttribute("href") ?? "", `file:///docs/${path}`);
    const follow = actions.follower(target.pathname.replace(/^\/(docs\/)?/, ""));
    const words = [...link.childNodes];
    link.replaceWith(...(follow ? [button("link", follow, ...words)] : words));
  }
  for (const wide of article.querySelectorAll<HTMLElement>("pre, table")) wide.tabIndex = 0;
  for (const head of article.querySelectorAll("th:empty")) head.replaceWith(make("td"));
  let count = 0;
  for (const code of article.querySelectorAll("pre > code")) {
    const [language, text] = [findLanguage(code.className.slice(9)), code.textContent];
    if (!language) continue;
    code.replaceChildren(...coloured(text.trimEnd(), language));
    const program = { ...blank(language.name, `${stem}-${++count}`), code: text };
    const tryIt = button("try", () => actions.try(program), "Try this");
    tryIt.setAttribute("aria-label", `Try this: program ${count}`);
    const [block, figure] = [code.parentElement, make("div", "program")];
    block?.replaceWith(figure);
    figure.append(block ?? "", tryIt);
  }
  return article;
}
