/** Puts the page together. */

import { button, byId, enable, onClick } from "./dom.ts";
import { Workbench } from "./editor/workbench.ts";
import { loading } from "./loading.ts";
import { showDialog, tell } from "./notices.ts";
import { Runner } from "./run/runner.ts";
import { Server } from "./server.ts";
import { Side } from "./views/side.ts";
import { blank, Desk } from "./work/desk.ts";
import { showExamples, showLink, showShelf } from "./work/dialogs.ts";
import { download, openFiles } from "./work/files.ts";
import type { Program } from "./work/program.ts";
import * as shelf from "./work/shelf.ts";

const server: Server = new Server({
  ...loading,
  failed(reason) {
    loading.failed(reason);
    runner.stop();
    enable("run", false);
  },
});
const explain = (code: string) => void side.explain(code);

const workbench: Workbench = new Workbench(server, {
  edited: (changes) => desk.change(changes),
  renamed: (name) => desk.rename(name),
  outdated: () => side.outdate(),
  explain,
});
const runner = new Runner(server, workbench, explain);
const side: Side = new Side(server, workbench, {
  try(program, isAside) {
    const { key, program: own } = desk;
    desk.open(program);
    if (desk.program !== program) return;
    run();
    if (isAside) offerWayBack(key, own);
  },
  showExamples: () => showExamples(open),
});
const desk: Desk = new Desk({
  opened(program) {
    runner.reset();
    workbench.open(program);
  },
  changed: (program, isSaved) => workbench.describe(program, isSaved),
});

function run(): void {
  runner.run(desk.program.name);
  byId("terminal").scrollIntoView({ block: "nearest" });
}

function open(what: Parameters<Desk["open"]>[0]): void {
  desk.open(what);
  workbench.editor.view.focus();
}

/** The reader was in the middle of mending it, and would think it lost. */
function offerWayBack(key: string | undefined, own: Program): void {
  const back = button("", () => open((key && shelf.entry(key)) || own), "Go back to it");
  tell(`This example has taken the place of ${own.name}.`, back);
}

function downloadShown(): void {
  const { editor, toml } = workbench;
  download(editor === toml ? "mez.toml" : desk.program.name, editor.text);
}

const chooser = byId("file", HTMLInputElement);
chooser.addEventListener("change", () => {
  void openFiles([...(chooser.files ?? [])], server, desk);
  chooser.value = "";
});

onClick("run", run);
onClick("stop", () => runner.stop());
onClick("new", () => open({ ...blank(desk.program.lang), toml: desk.program.toml }));
onClick("examples", () => showExamples(open));
onClick("shelf", () => showShelf(desk, open));
onClick("open", () => chooser.click());
onClick("download", downloadShown);
onClick("share", () => showLink(desk.program));
onClick("keys", () => {
  showDialog("Keys", byId("key-table", HTMLTemplateElement).content.cloneNode(true));
});

addEventListener("keydown", (event) => {
  if (byId("dialog", HTMLDialogElement).open) return;
  const isInOutput = byId("output").contains(document.activeElement);
  const action = new Map([
    ["Mod-Enter", run],
    ["Mod-s", downloadShown],
    ["Mod-.", () => workbench.offerFix()],
    ["Mod-c", isInOutput && getSelection()?.isCollapsed ? () => runner.stop() : undefined],
    ["Escape", event.defaultPrevented ? undefined : leave],
  ]).get((event.ctrlKey || event.metaKey ? "Mod-" : "") + event.key);
  if (!action) return;
  event.preventDefault();
  action();
});

function leave(): void {
  runner.stop();
  workbench.editor.view.focus();
}

// Before the editor, which would paste a dropped file's text into the program.
addEventListener("dragover", (event) => {
  if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
});
addEventListener(
  "drop",
  (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    event.stopPropagation();
    void openFiles([...event.dataTransfer.files], server, desk);
  },
  { capture: true },
);

desk.start();
