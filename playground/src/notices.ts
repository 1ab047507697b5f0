/** What the page tells the reader: a line at the top, or a dialog. */

import { button, byId, make, onClick } from "./dom.ts";

const notice = byId("notice");
const dialog = byId("dialog", HTMLDialogElement);

export function tell(text: string, ...actions: HTMLElement[]): void {
  if (isTold(text)) return;
  const dismiss = button("quiet", clearNotice, "Dismiss");
  notice.replaceChildren(make("p", "", make("span", "", text), ...actions, dismiss));
}

export function retract(text: string): void {
  if (isTold(text)) clearNotice();
}

function isTold(text: string): boolean {
  return notice.querySelector("span")?.textContent === text;
}

export function clearNotice(): void {
  notice.replaceChildren();
}

export function showDialog(title: string, ...content: Node[]): void {
  byId("dialog-title").textContent = title;
  byId("dialog-body").replaceChildren(...content);
  if (!dialog.open) dialog.showModal();
  byId("dialog-body").scrollTop = 0;
}

export function closeDialog(): void {
  dialog.close();
}

onClick("dialog-close", closeDialog);
dialog.addEventListener("mousedown", (event) => {
  if (event.target === dialog) closeDialog();
});
