import os

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

from mez.document import Document
from mez.languages import LANGUAGES
from mez.machines.printing import print_listing
from mez.toolchain import Options, build, run
from mez.vm.console import Console
from mez.vm.input import text_reader

# The first kind shrinks a failing program. The second gives larger and more varied ones.
randoms = st.randoms() | st.randoms(use_true_random=True)


def examples(count):
    """`MEZ_EXAMPLES=50` tries 50 times as many."""
    factor = int(os.environ.get("MEZ_EXAMPLES", "1"))
    return settings(max_examples=count * factor, suppress_health_check=list(HealthCheck))


def checked(language, text):
    document = Document(text, LANGUAGES[language])
    assert [each for each in document.diagnostics() if each.is_error] == []
    return document


def observe(document, stdin, engine="step", max_steps=None):
    """The output, and the outcome."""
    written = []
    outcome = run(document, Console(text_reader(stdin), written.append), Options(engine, max_steps))
    return "".join(written), outcome


def reassembled(document):
    listing = checked(document.language.machine, print_listing(build(document)).text)
    assert {each.code for each in listing.diagnostics()} <= {"zero-divisor"}
    return listing
