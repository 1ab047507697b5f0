/** What the server adds to LSP. docs/protocol.md is the reference. */

import { NotificationType, type Range, RequestType } from "vscode-languageclient";

export interface RunResult {
  status: "ok" | "compile-error" | "runtime-error" | "timeout" | "stopped";
  error?: { message: string; range: Range };
}

export type Emit = "asm" | "c";

export interface Listing {
  text: string;
  languageId: string;
  stale: boolean;
  /** Lines count from 0, and the ends are included. */
  map: { sourceStart: number; sourceEnd: number; listingStart: number; listingEnd: number }[];
}

export const outputNotification = new NotificationType<{
  uri: string;
  text: string;
  stream: "stdout" | "stderr";
}>("mez/output");

export const inputRequest = new RequestType<{ uri: string }, { text: string } | null, void>(
  "mez/input",
);

export const listingRequest = new RequestType<
  { textDocument: { uri: string }; emit: Emit },
  Listing | null,
  void
>("mez/listing");

export const detectLanguageRequest = new RequestType<
  { text: string },
  { languageId: string } | null,
  void
>("mez/detectLanguage");
