/** The terminal's escape sequences. */

export const CLEAR = "\x1b[2J\x1b[3J\x1b[H";
/** Without this mode, VS Code asks before every paste of several lines. */
export const BRACKETED_PASTE = "\x1b[?2004h";
export const MARK_CURSOR = "\x1b7";
export const ERASE_TO_MARK = "\x1b8\x1b[J";

const STYLES = { plain: "0", faint: "2", link: "4", error: "1;31", notice: "33" };

export type Style = keyof typeof STYLES;

export function styled(text: string, style: Style): string {
  return `\x1b[${STYLES[style]}m${text}\x1b[0m`;
}

/** A program's text is shown, never obeyed: it cannot move the cursor or set the clipboard. */
export function printable(text: string): string {
  return text.replace(/(?![\t\r\n])\p{Cc}|\r(?!\n)/gu, "\ufffd").replace(/\r?\n/g, "\r\n");
}
