/** What the build takes from the rest of the project: the languages, examples and manual. */

import type { Program } from "./work/program.ts";

/** As scripts/language_facts.py prints them, or `mez/course` answers. */
export interface Facts {
  comments: { opening: string; closing: string }[];
  keywords: string[];
  types?: string[];
  constants?: string[];
  instructions?: string[];
  block?: { opener: string; closer: string } | null;
}

export interface Language extends Facts {
  /** As `--lang` takes it. */
  name: string;
  title: string;
  editorId: string;
  extensions: string[];
  isAssembly: boolean;
}

declare const CONTENT: {
  languages: [Language, ...Language[]];
  examples: Program[];
  /** Markdown, by the path under docs/. */
  pages: Record<string, string>;
};

export const COURSE: Language = {
  name: "course",
  title: "Course language",
  editorId: "mez-course",
  extensions: [".txt"],
  isAssembly: false,
  comments: [],
  keywords: [],
};

export const { examples, pages } = CONTENT;
export const languages = [...CONTENT.languages, COURSE];

export function findLanguage(name: string): Language | undefined {
  return languages.find((each) => each.name === name || each.editorId === name);
}

export function languageOf(program: { lang: string }): Language {
  return findLanguage(program.lang) ?? CONTENT.languages[0];
}
