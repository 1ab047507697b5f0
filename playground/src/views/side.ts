/** The tabs beside the program. Only the one on show does any work. */

import { COURSE, pages } from "../content.ts";
import { byId } from "../dom.ts";
import type { Workbench } from "../editor/workbench.ts";
import { Machine } from "../machine/machine.ts";
import { closeDialog, showDialog } from "../notices.ts";
import type { Server } from "../server.ts";
import type { Program } from "../work/program.ts";
import { Dump } from "./dump.ts";
import { page, type PageActions, rendered } from "./pages.ts";
import { Tabs } from "./tabs.ts";
import type { View } from "./view.ts";

const QUIET_MILLISECONDS = 250;

export interface SideListener {
  /** `isAside` if it comes from the explanation of a problem in the reader's own. */
  try(program: Program, isAside: boolean): void;
  showExamples(): void;
}

export class Side {
  private readonly tabs = new Tabs("views", () => this.switchViews());
  private readonly views: Record<string, View>;
  private readonly actions: PageActions;
  private shown?: View;
  private timer?: ReturnType<typeof setTimeout>;
  private referenceFor?: string;

  constructor(
    private readonly server: Server,
    private readonly workbench: Workbench,
    private readonly listener: SideListener,
  ) {
    this.actions = {
      try: (program) => listener.try(program, false),
      follower: (path) => this.follower(path),
    };
    this.views = {
      machine: new Machine(workbench),
      tokens: new Dump("tokens", server, workbench.source),
      tree: new Dump("tree", server, workbench.source),
      reference: { refresh: () => this.followLanguage() },
    };
    byId("lesson").append(page("first-lesson.md", this.actions));
    this.tabs.select("lesson");
  }

  outdate(): void {
    this.shown?.leave?.();
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.shown?.refresh(), QUIET_MILLISECONDS);
  }

  async explain(code: string): Promise<void> {
    type Answer = { title: string; markdown: string } | null;
    const answer = await this.server.ask<Answer>("mez/explain", { code });
    if (!answer) return;
    const body = answer.markdown.replace(/^#.*/, "");
    const tryAside = (program: Program) => {
      closeDialog();
      this.listener.try(program, true);
    };
    const actions = { ...this.actions, try: tryAside };
    showDialog(answer.title, rendered(body, "diagnostics.md", code, actions));
  }

  private switchViews(): void {
    this.shown?.leave?.();
    this.shown = this.views[this.tabs.selected];
    this.shown?.refresh();
  }

  private followLanguage(): void {
    const { language } = this.workbench;
    if (this.referenceFor === language.name) return;
    const folder = language.isAssembly ? "machines" : "languages";
    this.showReference(
      language === COURSE ? "course-languages.md" : `${folder}/${language.name}.md`,
    );
  }

  private showReference(path: string): void {
    this.referenceFor = this.workbench.language.name;
    byId("reference").replaceChildren(page(path, this.actions));
    byId("reference").scrollTop = 0;
  }

  private follower(path: string): (() => void) | undefined {
    const goTo = (panel: string) => {
      this.tabs.select(panel);
      byId(`${panel}-tab`).focus();
    };
    if (path.startsWith("examples")) return () => this.listener.showExamples();
    if (path === "debugging.md") return () => goTo("machine");
    if (path === "first-lesson.md") return () => goTo("lesson");
    if (!(path in pages)) return undefined;
    return () => {
      this.showReference(path);
      goTo("reference");
    };
  }
}
