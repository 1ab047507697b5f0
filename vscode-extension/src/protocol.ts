/** What the servers add to LSP and DAP. docs/protocol.md is the reference. */

import { NotificationType, type Range, RequestType } from "vscode-languageclient";
import type { Facts } from "./syntax/facts.ts";

export interface RunResult {
  status: "ok" | "compile-error" | "runtime-error" | "timeout" | "stopped";
  error?: { message: string; range: Range; help?: string };
}

export type Emit = "asm" | "c" | "tokens" | "tree";

export interface Listing {
  text: string;
  languageId: string;
  stale: boolean;
  /** Lines count from 0, and the ends are included. */
  map: {
    sourceStart: number;
    sourceEnd: number;
    listingStart: number;
    listingEnd: number;
    /** The exact place of a token or a node. */
    range?: Range;
  }[];
  /** The line of each instruction. */
  instructions?: number[];
}

interface Marks {
  unfinished?: true;
  garbled?: object;
}

/** The language client keeps a diagnostic's `data`. */
export function marksOf(diagnostic: object): Marks {
  return (diagnostic as { data?: Marks }).data ?? {};
}

/** Lines and columns count from 1. */
export interface FirstError {
  source: { path: string };
  line: number;
  column: number;
}

/** What we read of the debug adapter's events and responses. */
export interface AdapterMessage {
  event?: string;
  command?: string;
  message?: string;
  body?: {
    diagnostic?: FirstError;
    stackFrames?: { id: number; instructionPointerReference: string }[];
  };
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

export const detectEncodingRequest = new RequestType<
  { base64: string },
  { encoding: string } | null,
  void
>("mez/detectEncoding");

export const explainRequest = new RequestType<{ code?: string }, { markdown: string } | null, void>(
  "mez/explain",
);

export interface Course extends Facts {
  extensions: string[];
}

export const courseRequest = new RequestType<{ uri: string }, Course | null, void>("mez/course");

export const courseChangedNotification = new NotificationType<{ uri: string }>("mez/courseChanged");

export interface Question {
  id: string;
  prompt: string;
  hint: string;
  default: string;
  choices: string[];
  /** Why the last answer will not do. */
  problem: string;
}

export interface NewFile {
  name: string;
  text: string;
}

export const initRequest = new RequestType<
  { handout: string; answers: Record<string, string> },
  { question: Question } | { files: NewFile[] },
  void
>("mez/init");

export const casesRequest = new RequestType<
  { uri: string },
  { name: string; input: string }[],
  void
>("mez/cases");

export interface CaseResult {
  case: string;
  status: "pass" | "wrong-output" | "compile-error" | "runtime-error" | "timeout";
  message: string;
  expected: string;
  actual: string;
  range?: Range;
}

export const testRequest = new RequestType<{ uri: string; cases: string[] }, CaseResult[], void>(
  "mez/test",
);
