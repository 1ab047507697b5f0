/** The one editor that all tests share, because it is slow to start. */

import { after, before, test } from "node:test";
import { Editor } from "./editor.ts";

/** A busy machine can stall between two keys, which must not count as a pause. */
export const NO_PAUSE = { "mez.diagnostics.pause": 3_600_000 };

export const editor = new Editor();

before(() => editor.start());
after(() => editor.stop());

let ordinaryFolder: string | undefined;

/** A test that starts in an empty window, and leaves a screenshot if it fails. */
export function scenario(name: string, steps: () => Promise<void>): void {
  test(name, async () => {
    try {
      if (editor.folder === ordinaryFolder) await editor.tidy();
      else await editor.openFolder();
      ordinaryFolder = editor.folder;
      await steps();
    } catch (error) {
      ordinaryFolder = undefined; // Whatever state it is in must not fail the next test.
      await editor.picture(`failed ${name}`);
      throw error;
    }
  });
}
