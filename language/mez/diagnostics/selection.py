"""Which of a text's diagnostics are shown."""

from collections.abc import Iterable, Iterator

from mez.diagnostics.diagnostic import MAX_SHOWN, Diagnostic


def select(sources: Iterable[Iterable[Diagnostic]], most: int = MAX_SHOWN) -> list[Diagnostic]:
    """What `Analysis.diagnostics` promises, from sources that are each in source order."""
    found = [diagnostic for source in sources for diagnostic in _until_enough(source, most)]
    found.sort(key=lambda diagnostic: (not diagnostic.is_error, diagnostic.span))
    return sorted(found[: most + 1], key=lambda diagnostic: diagnostic.span.start)


def _until_enough(diagnostics: Iterable[Diagnostic], most: int) -> Iterator[Diagnostic]:
    errors = 0
    for diagnostic in diagnostics:
        yield diagnostic
        errors += diagnostic.is_error
        if errors > most:
            return
