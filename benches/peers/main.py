"""Runs the sections that the arguments name, or all of them."""

import sys

import compare
import load

SECTIONS = {
    run.__name__: run
    for run in [
        compare.flow,
        compare.structure,
        compare.updates,
        compare.route,
        compare.networks,
        compare.tree,
        compare.grid,
        load.throughput,
        load.scale,
        load.burst,
    ]
}

if unknown := set(sys.argv[1:]) - set(SECTIONS):
    sys.exit(f"there is no section {', '.join(unknown)}; choose from {', '.join(SECTIONS)}")
for name in sys.argv[1:] or SECTIONS:
    print(f"\n### {name}")
    SECTIONS[name]()
