/** The progress of Python's start, and what follows its download. */

import { button, byId, setText } from "./dom.ts";
import { tell } from "./notices.ts";
import type { Loading } from "./server.ts";

const bar = byId("progress", HTMLProgressElement);
const words = byId("problem-count");
/** The rest of the bar stands for starting, which cannot be measured. */
const DOWNLOAD_SHARE = 0.8;

export const loading: Loading = {
  progress(share) {
    bar.value = share * DOWNLOAD_SHARE;
    if (share < 1) return;
    setText(words, "Starting MEZ… You can type already.");
    keepForOffline();
  },
  ready() {
    bar.hidden = true;
  },
  failed(reason) {
    bar.hidden = true;
    setText(words, "MEZ is not running");
    const reload = button("", () => location.reload(), "Reload");
    tell(`MEZ cannot check or run programs, as ${reason}. Your work is kept.`, reload);
  },
};

/** Not sooner, so that it finds the files in the browser's cache. Plain http has no such worker. */
function keepForOffline(): void {
  if ("serviceWorker" in navigator) navigator.serviceWorker.register("offline.js").catch(() => {});
}
