import manifest from "../package.json" with { type: "json" };
import { LANGUAGE, SOURCE, TERMINAL } from "./support/editor.ts";
import { editor, scenario } from "./support/session.ts";
import { until } from "./support/until.ts";

for (const { id, aliases, extensions } of manifest.contributes.languages) {
  if (!extensions) continue;
  scenario(`${id}: the snippet is coloured, and runs unsaved`, async () => {
    const name = `double${extensions[0] ?? ""}`;
    await editor.open(name, "");
    await editor.sees(LANGUAGE, aliases.join());
    await editor.command("Snippets: Insert Snippet");
    await editor.choose("program");
    await until(async () => (await colours()).size >= 3);
    await editor.press("Control+F5");
    await editor.sees(TERMINAL, `Running ${name}`);
    await editor.press("2", "1", "Enter");
    await editor.sees(TERMINAL, "42\nThe program finished.");
  });
}

async function colours(): Promise<Set<string>> {
  const tokens = editor.page.locator(`${SOURCE} span span`);
  return new Set(await tokens.evaluateAll((all) => all.map((one) => getComputedStyle(one).color)));
}

scenario("TEST's unreserved words are coloured as keywords only where they are ones", async () => {
  await editor.open("words.msct", "function f() { int call; write call; }\nmain() { }\n");
  const isKeyword = async (word: string) =>
    (await editor.colourOf(word)) === (await editor.colourOf("write"));
  await until(async () => (await isKeyword("function")) && !(await isKeyword("call")));
});
