/** Gathers what src/content.ts describes, from the same files as the manual and the editors use. */

import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, delimiter, dirname, join } from "node:path";
import process from "node:process";

const PAGES = /^(first-lesson|course-languages|languages\/\w+|machines\/\w+)\.md$/;
const LANGUAGES = `
import json
from language_facts import all_facts
from mez.languages import LANGUAGES
facts = all_facts()
print(json.dumps([
    facts[it.editor_id]
    | dict(name=it.name, title=it.title, editorId=it.editor_id, isAssembly=it.is_assembly)
    for it in LANGUAGES.values()
]))`;

export function content() {
  const python = process.env.PYTHON ?? (process.platform === "win32" ? "py" : "python3");
  const env = { ...process.env, PYTHONPATH: ["../language", "../scripts"].join(delimiter) };
  const languages = JSON.parse(execFileSync(python, ["-c", LANGUAGES], { env }));
  for (const each of languages) each.title = each.title[0].toUpperCase() + each.title.slice(1);
  const examples = filesIn("../examples").flatMap((path) => example(path, languages) ?? []);
  const pages = filesIn("../docs").filter((path) => PAGES.test(path));
  return {
    languages,
    examples: examples.sort((a, b) => a.code.length - b.code.length),
    pages: Object.fromEntries(pages.map((path) => [path, read("../docs", path)])),
  };
}

function example(path, languages) {
  const name = basename(path);
  const extension = /\.\w+$/.exec(name)?.[0];
  const tomlPath = join("../examples", dirname(path), "mez.toml");
  const toml = existsSync(tomlPath) ? read(tomlPath) : undefined;
  const isCourse = toml && /^extensions\s*=.*/m.exec(toml)?.[0].includes(`"${extension}"`);
  const lang = isCourse
    ? "course"
    : languages.find((it) => it.extensions.includes(extension))?.name;
  return lang && { name, lang, code: read("../examples", path), ...(isCourse && { toml }) };
}

function filesIn(folder) {
  return readdirSync(folder, { recursive: true })
    .map((path) => path.replaceAll("\\", "/"))
    .sort();
}

function read(...path) {
  return readFileSync(join(...path), "utf8").replaceAll("\r\n", "\n");
}
