/** The program's tokens, or its tree. */

import type { Range } from "vscode-languageserver-protocol";
import { byId, make } from "../dom.ts";
import { type Editor, spanOf } from "../editor/editor.ts";
import { messageOf, type Server } from "../server.ts";
import { Listing } from "./listing.ts";
import type { View } from "./view.ts";

interface Answer {
  text: string;
  map: { listingStart: number; range: Range }[];
}

export class Dump implements View {
  private readonly listing: Listing;
  private readonly note = make("p", "message", "Loading…");
  private readonly holder = make("div", "code");

  constructor(
    private readonly emit: "tokens" | "tree",
    private readonly server: Server,
    private readonly source: Editor,
  ) {
    this.holder.hidden = true;
    byId(emit).append(this.note, this.holder);
    this.listing = new Listing(this.holder, `The program's ${emit}`, source);
  }

  refresh(): void {
    const { uri, view } = this.source;
    const { doc } = view.state;
    const isFresh = () => uri === this.source.uri && doc === view.state.doc;
    this.server
      .ask<Answer | null>("mez/listing", { textDocument: { uri }, emit: this.emit })
      .then((answer) => {
        if (!isFresh()) return;
        this.explain(answer ? "" : "there is nothing to show");
        const links = answer?.map.map((it) => ({
          line: it.listingStart,
          ...spanOf(doc, it.range),
        }));
        this.listing.show(answer?.text ?? "", links ?? []);
      })
      .catch((error: unknown) => {
        // The server's words for assembly are about the `mez` command.
        if (isFresh()) this.explain(messageOf(error).replace(/ already, .*/, ""));
      });
  }

  leave(): void {
    this.listing.unlink();
  }

  private explain(reason: string): void {
    this.note.textContent = `No ${this.emit}: ${reason}.`;
    [this.note.hidden, this.holder.hidden] = [!reason, Boolean(reason)];
  }
}
