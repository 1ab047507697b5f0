/** Making and finding elements. A string is always added as text. */

type Child = Node | string | false | undefined;

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className = "",
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

export function button(className: string, action: () => unknown, ...children: Child[]) {
  const element = make("button", className, ...children);
  element.type = "button";
  element.addEventListener("click", () => void action());
  return element;
}

export function byId(id: string): HTMLElement;
export function byId<T extends HTMLElement>(id: string, kind: new () => T): T;
export function byId(id: string, kind: new () => HTMLElement = HTMLElement): HTMLElement {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`the page has no ${kind.name} "${id}"`);
  return element;
}

export function onClick(id: string, action: () => unknown): void {
  const element = byId(id);
  element.addEventListener("click", () => {
    if (element.getAttribute("aria-disabled") !== "true") void action();
  });
}

/** Unlike `disabled`, this lets a button keep the focus. */
export function enable(id: string, isEnabled: boolean): void {
  byId(id).setAttribute("aria-disabled", String(!isEnabled));
}

/** A screen reader would say a live region's text again, even if it is the same. */
export function setText(element: HTMLElement, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
