"""Run benchmarks by name. The exit status is 1 if any misses its target."""

import argparse
import sys
from importlib import import_module

NAMES = (
    "figures",
    "verification",
    "convergence",
    "gallery",
    "manual",
    "long_tests",
    "gap",
    "ordinary_walls",
    "field",
    "survey",
    "features",
    "draft",
    "release",
    "speed",
    "cancel",
    "seepage",
    "peer",
    "importing",
    "newmark",
    "bearing",
    "assessment",
    "design",
    "verdicts",
    "reinforcement",
    "kobe",
    "studies",
    "editor",
)


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", help=f"{', '.join(NAMES)} or all (default: figures)")
    names = parser.parse_args().names or ["figures"]
    if unknown := set(names) - {*NAMES, "all"}:
        parser.error(f"there is no benchmark {unknown.pop()!r}")
    missed = []
    for name in NAMES if "all" in names else names:
        print(f"\n== {name}", flush=True)
        missed += [name] * (not import_module(f"benchmarks.{name}").run())
    print(f"\nMissed a target: {', '.join(missed)}" if missed else "\nAll targets hold.")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
