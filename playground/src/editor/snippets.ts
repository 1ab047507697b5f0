/** CodeMirror reads only part of the protocol's snippet syntax, so the rest is spelt out for it. */

import { LSPClient } from "@codemirror/lsp-client";
import type { CompletionList } from "vscode-languageserver-protocol";

export class SnippetClient extends LSPClient {
  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- as it is inherited
  override async request<Params, Result>(method: string, params: Params): Promise<Result> {
    const result = await super.request<Params, Result>(method, params);
    if (method === "textDocument/completion") {
      for (const item of (result as CompletionList | null)?.items ?? []) {
        item.insertText &&= speltOut(item.insertText);
      }
    }
    return result;
  }
}

/** A choice becomes its first option, and each repeat of a field gets that field's text. */
function speltOut(snippet: string): string {
  const chosen = snippet.replace(/\$\{(\d+)\|([^,|]*)[^|]*\|\}/g, "${$1:$2}");
  return chosen.replace(
    /\\.|\$(\d+)/g,
    (whole, number?: string) =>
      (number && new RegExp(`\\$\\{${number}:[^{}]*\\}`).exec(chosen)?.[0]) ?? whole,
  );
}
