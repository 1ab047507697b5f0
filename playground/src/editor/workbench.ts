/** The editors of the program and of its mez.toml, with the bar above them and their problems. */

import { formatDocument } from "@codemirror/lsp-client";
import { COURSE, type Facts, languageOf, languages } from "../content.ts";
import { byId, onClick, setText } from "../dom.ts";
import { tell } from "../notices.ts";
import type { Server } from "../server.ts";
import { Tabs } from "../views/tabs.ts";
import { type Program, withExtension } from "../work/program.ts";
import * as shelf from "../work/shelf.ts";
import { Diagnostics } from "./diagnostics.ts";
import { Editor } from "./editor.ts";
import { ProblemList } from "./problems.ts";
import { syntaxFor, tomlSyntax } from "./syntax.ts";

const TOML_HINT = "Paste your course's mez.toml here.";

export interface WorkbenchListener {
  edited(changes: Partial<Program>): void;
  /** By the page, which is no reason to save a draft. */
  renamed(name: string): void;
  /** The program, or what it means, is no longer what it was. */
  outdated(): void;
  explain(code: string): void;
}

export class Workbench {
  readonly source: Editor;
  readonly toml: Editor;
  language = COURSE;
  private readonly name = byId("name", HTMLInputElement);
  private readonly choice = byId("language", HTMLSelectElement);
  private readonly texts = new Tabs("texts");
  private readonly problems: ProblemList;
  private readonly diagnostics: [Diagnostics, string][];
  private folders = 0;

  constructor(
    private readonly server: Server,
    private readonly listener: WorkbenchListener,
  ) {
    this.source = new Editor(byId("source"), "Program", "Type a program here.", server);
    this.toml = new Editor(byId("toml"), "mez.toml", TOML_HINT, server);
    this.problems = new ProblemList({
      goTo: (editor, offset) => this.goTo(editor, offset),
      explain: (code) => listener.explain(code),
    });
    const showProblems = () => {
      if (!server.isReady) return;
      const [{ view }, before] = [this.editor, this.problems.length];
      this.problems.show(this.diagnostics);
      // A list that grows must not cover the line that is being typed.
      if (view.hasFocus && this.problems.length > before) view.dispatch({ scrollIntoView: true });
    };
    this.diagnostics = [
      [new Diagnostics(this.toml, server, showProblems), "mez.toml · "],
      [new Diagnostics(this.source, server, showProblems), ""],
    ];
    this.listen();
  }

  /** The editor that is on show. */
  get editor(): Editor {
    return this.texts.selected === "toml" ? this.toml : this.source;
  }

  open(program: Program): void {
    this.source.load(program.code);
    this.toml.load(program.toml ?? "");
    this.speak(program.lang);
  }

  describe(program: Program, isSaved: boolean): void {
    if (this.name.value !== program.name) this.name.value = program.name;
    setText(byId("saved"), isSaved ? "Saved" : "");
    setText(byId("title"), `${program.name} – MEZ Playground`);
  }

  goTo(editor: Editor, offset: number): void {
    this.texts.select(editor === this.toml ? "toml" : "source");
    editor.goTo(offset);
  }

  offerFix(): void {
    this.problems.focusNearest(this.editor);
  }

  private listen(): void {
    this.choice.append(...languages.map(({ title, name }) => new Option(title, name)));
    this.choice.addEventListener("change", () => this.choose(this.choice.value));
    this.name.addEventListener("change", () => {
      this.name.value = this.name.value.trim() || `program${this.language.extensions[0] ?? ""}`;
      this.listener.edited({ name: this.name.value });
    });
    this.source.onUpdate(({ docChanged }) => {
      if (!docChanged) return;
      this.listener.edited({ code: this.source.text });
      this.listener.outdated();
    });
    this.toml.onUpdate(({ docChanged }) => {
      if (!docChanged) return;
      this.listener.edited({ toml: this.toml.text });
      this.listener.outdated();
      void this.learnCourse();
    });
    onClick("format", () => formatDocument(this.editor.view));
    this.server.on("window/logMessage", ({ message }: { message: string }) => tell(message));
  }

  private choose(lang: string): void {
    if (lang === COURSE.name && !this.toml.text) {
      const known = shelf.entries().find(({ program }) => program.toml)?.program.toml;
      this.toml.load(known ?? "");
    }
    this.speak(lang);
    const name = withExtension(this.name.value, this.language.extensions[0]);
    this.listener.edited({ lang, name, ...(this.toml.text && { toml: this.toml.text }) });
  }

  /** In a new folder each time, so that a late answer about the last program finds no editor. */
  private speak(lang: string): void {
    const language = (this.language = languageOf({ lang }));
    const [isCourse, folder] = [language === COURSE, `file:///${++this.folders}/`];
    this.choice.value = language.name;
    this.toml.connect(`${folder}mez.toml`, isCourse ? "toml" : undefined);
    this.toml.colourAs(tomlSyntax);
    this.source.connect(`${folder}program`, language.editorId);
    this.source.colourAs(syntaxFor(language));
    for (const [each] of this.diagnostics) each.clear();
    byId("texts").hidden = !isCourse;
    this.texts.select(isCourse && !this.toml.text ? "toml" : "source");
    if (isCourse) void this.learnCourse();
    this.listener.outdated();
  }

  private async learnCourse(): Promise<void> {
    const { uri } = this.toml;
    type Course = Facts & { extensions: string[] };
    const course = await this.server.ask<Course | null>("mez/course", { uri });
    if (!course || uri !== this.toml.uri) return;
    this.source.colourAs(syntaxFor(course));
    const [extension] = course.extensions;
    if (extension && this.name.value.endsWith(COURSE.extensions.join())) {
      this.listener.renamed(withExtension(this.name.value, extension));
    }
  }
}
