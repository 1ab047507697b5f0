import { byId } from "../dom.ts";

/** A list of tabs, each of which controls the panel that it names. */
export class Tabs {
  selected = "";
  private readonly tabs: HTMLElement[];

  constructor(
    id: string,
    private readonly changed: () => void = () => {},
  ) {
    const list = byId(id);
    this.tabs = [...list.querySelectorAll<HTMLElement>("[role=tab]")];
    for (const tab of this.tabs) tab.addEventListener("click", () => this.select(panelOf(tab)));
    list.addEventListener("keydown", (event) => {
      const at = this.tabs.findIndex((tab) => panelOf(tab) === this.selected);
      const to = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
      const tab = to === undefined ? undefined : this.tabs.at(to % this.tabs.length);
      if (!tab) return;
      event.preventDefault();
      this.select(panelOf(tab));
      tab.focus();
    });
  }

  select(panel: string): void {
    if (panel === this.selected) return;
    this.selected = panel;
    for (const tab of this.tabs) {
      const isSelected = panelOf(tab) === panel;
      tab.setAttribute("aria-selected", String(isSelected));
      tab.tabIndex = isSelected ? 0 : -1;
      byId(panelOf(tab)).hidden = !isSelected;
    }
    this.changed();
  }
}

function panelOf(tab: HTMLElement): string {
  return tab.getAttribute("aria-controls") ?? "";
}
