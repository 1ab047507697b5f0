/** The dialogs that list programs, and the one that gives a link. */

import { examples, languageOf, languages } from "../content.ts";
import { button, make } from "../dom.ts";
import { closeDialog, showDialog } from "../notices.ts";
import type { Desk } from "./desk.ts";
import { fragmentOf } from "./link.ts";
import type { Program } from "./program.ts";
import * as shelf from "./shelf.ts";

/** Beyond this, some mail and chat programs cut a link short. */
const SAFE_LINK_LENGTH = 2000;

type Open = (what: shelf.Entry | Program) => void;

export function showExamples(open: Open): void {
  const sections = languages.flatMap((language) => {
    const own = examples.filter((each) => each.lang === language.name);
    const cards = own.map((each) =>
      make(
        "li",
        "",
        card(each, summary(each), () => open(each)),
      ),
    );
    return own.length ? [make("h3", "", language.title), make("ul", "cards", ...cards)] : [];
  });
  showDialog("Examples", ...sections);
}

export function showShelf(desk: Desk, open: Open): void {
  const rows = shelf.entries().map((entry) => {
    const { name, saved } = entry.program;
    const when = new Date(saved).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
    const detail = `${languageOf(entry.program).title} · ${when}`;
    const opener = card(entry.program, detail, () => open(shelf.entry(entry.key) ?? entry.program));
    if (entry.key === desk.key) opener.setAttribute("aria-current", "true");
    const remove = () => {
      if (!confirm(`Delete ${name} for good?`)) return;
      desk.remove(entry.key);
      showShelf(desk, open);
      document.querySelector<HTMLElement>("#dialog-close")?.focus();
    };
    const deleter = button("quiet", remove, "Delete");
    deleter.setAttribute("aria-label", `Delete ${name}`);
    return make("li", "", opener, deleter);
  });
  const note = rows.length
    ? "These are kept in this browser alone. Download any that you must not lose."
    : "There are none yet. A program is saved here as soon as you change it.";
  showDialog("My programs", make("p", "faint", note), make("ul", "cards shelf", ...rows));
}

export function showLink(program: Program): void {
  const field = make("input", "link");
  field.value = new URL(fragmentOf(program), location.href).href;
  field.readOnly = true;
  field.setAttribute("aria-label", "Link");
  const status = make("p", "faint");
  status.setAttribute("role", "status");
  const copy = async () => {
    field.select();
    try {
      await navigator.clipboard.writeText(field.value);
      status.textContent = "Copied.";
    } catch {
      // A page on plain http has no clipboard.
      status.textContent = "The link is selected: press Ctrl+C, or hold your finger on it.";
    }
  };
  const warning = " It is long, and some mail and chat programs may cut it short.";
  const about = "The link holds the whole program as it is now. Nothing is uploaded.";
  showDialog(
    "Share",
    make("p", "", about, field.value.length > SAFE_LINK_LENGTH && warning),
    make("div", "row", field, button("primary", copy, "Copy link")),
    status,
  );
  field.focus();
  field.select();
}

function card(program: Program, detail: string, open: () => void): HTMLElement {
  const choose = () => {
    closeDialog();
    open();
  };
  return button("card", choose, make("strong", "", program.name), make("span", "faint", detail));
}

/** An example's first line is a comment that says what it does. */
function summary({ code }: Program): string {
  return /^[^\w\s{(]+\s+(.*?)(\s+[^\w\s]+)?\s*$/.exec(code.split("\n")[0] ?? "")?.[1] ?? "";
}
