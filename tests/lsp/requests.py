"""Every request that can be made about a document."""


def every_request(uri, start, end):
    """The parameters by method, for a selection whose ends are each (line, character)."""
    start, end = ({"line": line, "character": character} for line, character in (start, end))
    range, document = {"start": start, "end": end}, {"textDocument": {"uri": uri}}
    at, options = {"position": start}, {"options": {"tabSize": 4, "insertSpaces": True}}
    about_document = {
        "codeAction": {"range": range, "context": {"diagnostics": [], "triggerKind": 1}},
        "codeLens": {},
        "completion": at,
        "definition": at,
        "documentHighlight": at,
        "documentSymbol": {},
        "foldingRange": {},
        "formatting": options,
        "hover": at,
        "inlayHint": {"range": range},
        "inlineValue": {"range": range, "context": {"frameId": 0, "stoppedLocation": range}},
        "prepareCallHierarchy": at,
        "prepareRename": at,
        "rangeFormatting": {"range": range, **options},
        "references": {**at, "context": {"includeDeclaration": True}},
        "rename": {**at, "newName": "other"},
        "selectionRange": {"positions": [start, end]},
        "semanticTokens/full": {},
        "semanticTokens/full/delta": {"previousResultId": "0"},
        "semanticTokens/range": {"range": range},
        "signatureHelp": at,
    }
    item = {"name": "f", "kind": 12, "uri": uri, "range": range, "selectionRange": range}
    return {
        **{f"textDocument/{name}": document | params for name, params in about_document.items()},
        "callHierarchy/incomingCalls": {"item": item},
        "callHierarchy/outgoingCalls": {"item": item},
        "workspace/symbol": {"query": "s"},
        "mez/listing": {**document, "emit": "asm"},
    }
