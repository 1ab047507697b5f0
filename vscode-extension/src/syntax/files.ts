import { configuration } from "./configuration.ts";
import type { Facts } from "./facts.ts";
import { grammar } from "./grammar.ts";

/** A course's words are known only when one of its files opens. */
const ANY_COURSE: Facts = { comments: [], keywords: [], types: [], constants: [] };

/** The files of dist/languages, by name. The build calls this. */
export function syntaxFiles(languages: Record<string, Facts>): Record<string, string> {
  const files: Record<string, string> = {
    "mez-course.configuration.json": configuration(ANY_COURSE),
  };
  for (const [id, facts] of Object.entries(languages)) {
    files[`${id}.grammar.json`] = grammar(id, facts);
    files[`${id}.configuration.json`] = configuration(facts);
  }
  return files;
}
