"""Every benchmark, as the Markdown tables of docs/performance.md. Each module also runs alone."""

<<<<<<< Updated upstream
from tests.benchmarks import (
    courses,
    damage,
    debugging,
    editing,
    marking,
    mistakes,
    recovery,
    running,
    soak,
)

for benchmark in editing, running, recovery, mistakes, damage, courses, debugging, marking, soak:
=======
from tests.benchmarks import bulk, damage, debugging, editing, marking, mistakes, recovery, running, soak

for benchmark in editing, running, bulk, recovery, mistakes, damage, debugging, marking, soak:
>>>>>>> Stashed changes
    benchmark.main()
