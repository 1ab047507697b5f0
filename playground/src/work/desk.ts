/**
 * The program on show, and its saving. An example or a link is a draft until it is changed, and is
 * then saved as a new program. So opening one never touches the reader's own work.
 */

import { examples, findLanguage, languages } from "../content.ts";
import { clearNotice, tell } from "../notices.ts";
import { readFragment } from "./link.ts";
import { type Program, unusedName } from "./program.ts";
import * as shelf from "./shelf.ts";

export interface DeskListener {
  opened(program: Program): void;
  /** Also when only its name, or whether it is saved, has changed. */
  changed(program: Program, isSaved: boolean): void;
}

export class Desk {
  program: Program = examples.find((each) => each.name === "hello.mez") ?? blank("mez");
  /** As this tab last read or wrote it. A draft has none. */
  private entry?: shelf.Entry;
  private isAtRisk = false;

  constructor(private readonly listener: DeskListener) {
    addEventListener("hashchange", () => this.openLink());
    addEventListener("storage", ({ key }) => {
      if (key === this.entry?.key) this.noticeOtherTabs();
    });
    addEventListener("beforeunload", (event) => {
      if (this.isAtRisk) event.preventDefault();
    });
  }

  get key(): string | undefined {
    return this.entry?.key;
  }

  start(): void {
    if (!this.openLink()) this.open(shelf.recallForTab() ?? shelf.entries()[0] ?? this.program);
  }

  open(what: shelf.Entry | Program): void {
    if (!this.mayLeave()) return;
    this.forgetLink();
    this.show(what);
  }

  change(changes: Partial<Program>): void {
    this.program = { ...this.program, ...changes };
    this.forgetLink();
    if (!this.noticeOtherTabs()) this.save();
  }

  rename(name: string): void {
    if (this.entry) return this.change({ name });
    this.program = { ...this.program, name };
    this.listener.changed(this.program, false);
  }

  remove(key: string): void {
    shelf.remove(key);
    if (key === this.key) this.open(shelf.entries()[0] ?? blank(this.program.lang));
  }

  private mayLeave(): boolean {
    return !this.isAtRisk || confirm(`${this.program.name} is not saved. Leave it all the same?`);
  }

  private show(what: shelf.Entry | Program): void {
    [this.entry, this.program] = "key" in what ? [what, what.program] : [undefined, what];
    this.isAtRisk = false;
    shelf.rememberForTab(this.key ?? this.program);
    clearNotice();
    this.listener.opened(this.program);
    this.listener.changed(this.program, this.entry !== undefined);
  }

  private save(): void {
    if (!this.entry) {
      const used = shelf.entries().map((each) => each.program.name);
      this.program = { ...this.program, name: unusedName(this.program.name, used) };
    }
    const key = this.key ?? shelf.newKey();
    const entry = { key, program: { ...this.program, saved: Date.now() } };
    this.isAtRisk = !shelf.save(entry);
    if (this.isAtRisk) {
      tell("This browser's storage is full or switched off, so download your program to keep it.");
    } else {
      if (!this.entry) shelf.rememberForTab(key);
      this.entry = entry;
    }
    this.listener.changed(this.program, !this.isAtRisk);
  }

  /** If another tab has changed this program, ours goes on as a copy. Says whether it saved one. */
  private noticeOtherTabs(): boolean {
    if (!this.entry) return false;
    const { key, program } = this.entry;
    const stored = shelf.entry(key)?.program;
    if (stored?.saved === program.saved) return false;
    this.entry = undefined;
    if (!stored) {
      shelf.rememberForTab(this.program);
      this.listener.changed(this.program, false);
      return false;
    }
    this.save();
    tell(
      `${program.name} was changed in another tab, so this one goes on as ${this.program.name}.`,
    );
    return true;
  }

  private openLink(): boolean {
    const linked = readFragment(location.hash);
    if (!linked || !this.mayLeave()) return false;
    const { lang, code, toml, isDamaged } = linked;
    const language = findLanguage(lang);
    this.show({ ...blank(language?.name ?? "mez", "shared"), code, toml });
    if (!language) {
      const known = languages.map((each) => each.name).join(", ");
      tell(`The link's language is "${lang.slice(0, 40)}", which is not one of ${known}.`);
    } else if (isDamaged) {
      tell("The link is damaged or cut short, so this may not be the whole program.");
    }
    return true;
  }

  /** Or a reload would bring back the link's program. */
  private forgetLink(): void {
    if (location.hash) history.replaceState(null, "", location.pathname + location.search);
  }
}

export function blank(lang: string, stem = "program"): Program {
  return { name: stem + (findLanguage(lang)?.extensions[0] ?? ""), lang, code: "" };
}
