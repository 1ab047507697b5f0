"""The VS Code extension's snippets, as programs."""

import json
import re

from tests.editors.neovim import ROOT

EXTENSION = ROOT / "vscode-extension"


def doubling_program(language):
    """It reads a number and prints its double."""
    snippets = (EXTENSION / "snippets" / f"{language.editor_id}.json").read_text(encoding="utf-8")
    body = "\n".join(json.loads(snippets)["Program"]["body"])
    return re.sub(r"\$1|\$\{1:number\}", "number", body).replace("\\\\", "\\") + "\n"
