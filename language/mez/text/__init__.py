"""Source text: decoding, spans, edits and the line index."""
