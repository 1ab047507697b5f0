"""Every benchmark, as the Markdown tables of docs/performance.md. Each module also runs alone."""

from tests.benchmarks import debugging, editing, marking, recovery, running, soak

for benchmark in editing, running, recovery, debugging, marking, soak:
    benchmark.main()
