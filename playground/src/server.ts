/** The language server, in a worker. What is asked of it while it loads waits for it. */

import DOMPurify from "dompurify";
import { SnippetClient } from "./editor/snippets.ts";
import { syntaxFor } from "./editor/syntax.ts";
import { findLanguage } from "./content.ts";
import { startPython, workers } from "./python.ts";

const NEVER = 2 ** 31 - 1;
/** All that a description needs. It can hold the reader's text, which must never become a link. */
const MARKUP = { ALLOWED_TAGS: ["p", "pre", "code", "span", "br"], ALLOWED_ATTR: ["class"] };

const CAPABILITIES = {
  experimental: { mezRun: true },
  textDocument: {
    publishDiagnostics: { versionSupport: true },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix"] } } },
  },
};

export interface Loading {
  progress(share: number): void;
  ready(): void;
  failed(reason: string): void;
}

type Handler = (params: never) => unknown;

interface Message {
  id?: number | string;
  method?: string;
  params: never;
}

export class Server {
  readonly client = new SnippetClient({
    timeout: NEVER,
    extensions: [{ clientCapabilities: CAPABILITIES }],
    sanitizeHTML: (html) => DOMPurify.sanitize(html, MARKUP),
    highlightLanguage(name) {
      const language = findLanguage(name);
      return language ? syntaxFor(language) : null;
    },
  });
  isReady = false;
  private readonly handlers = new Map<string, Handler[]>();

  constructor(loading: Loading) {
    let passOn: (json: string) => void = () => {};
    const python = startPython(workers.editing, {
      progress: (share) => loading.progress(share),
      ended: (ending) => loading.failed(String(ending)),
      // The client has no way to answer a request of ours, such as that for input.
      json: (json) => {
        const { id, method = "", params } = JSON.parse(json) as Message;
        const handlers = this.handlers.get(method);
        if (!handlers) return passOn(json);
        const [answer] = handlers.map((handler) => handler(params));
        if (id === undefined) return;
        void Promise.resolve(answer).then((result) =>
          python.send(JSON.stringify({ jsonrpc: "2.0", id, result })),
        );
      },
    });
    this.client.connect({
      send: (json) => python.send(json),
      subscribe: (handler) => (passOn = handler),
      unsubscribe() {},
    });
    void this.client.initializing.then(() => {
      this.isReady = true;
      loading.ready();
    });
  }

  ask<Result>(method: string, params: object): Promise<Result> {
    return this.client.request<object, Result>(method, params);
  }

  /** For a notification, or for a request, which gets what `handler` returns. */
  on(method: string, handler: Handler): void {
    this.handlers.set(method, [...(this.handlers.get(method) ?? []), handler]);
  }
}

/** Of an `Error`, or of a request's refusal. */
export function messageOf(error: unknown): string {
  return (error as { message: string }).message;
}
