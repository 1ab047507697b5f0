"""Every benchmark, as the Markdown tables of docs/performance.md. Each module also runs alone."""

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
    benchmark.main()
