"""Property tests try the same examples on every run. `--hypothesis-profile fresh` tries others."""

from hypothesis import settings
from hypothesis.internal.conjecture import providers

from mez import recursion

recursion.make_room()

# Hypothesis mixes in the constants of whichever modules are loaded, which no seed can repeat.
providers._get_local_constants = lambda: providers._local_constants

settings.register_profile("fresh", derandomize=False, deadline=None, database=None)
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
if settings.get_current_profile_name() != "fresh":
    settings.load_profile("seeded")
