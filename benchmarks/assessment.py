"""The cost of assessing a caisson wall, against that of one kh solve of it."""

from time import perf_counter

import dlo
from benchmarks.charts import OUTPUT
from benchmarks.models import example

MOST_SOLVES = 6


def run() -> bool:
    OUTPUT.mkdir(exist_ok=True)
    wall = example("caisson")
    # The solve is of the finished model, so it gets no share of the search for the domain.
    model = dlo.solve(wall, accuracy="draft").model
    start = perf_counter()
    dlo.solve(model, accuracy="normal")
    solved = perf_counter()
    assessment = dlo.assess(wall, accuracy="normal")
    assessed = perf_counter()
    assessment.report(OUTPUT / "caisson.html")
    reported = perf_counter()
    assessment.plot(OUTPUT / "caisson.png")
    one = solved - start
    rows = {"One kh solve": one, "Assessment": assessed - solved, "With report": reported - solved}
    print(f"{'Caisson, normal':<16}{'seconds':>9}{'solves':>8}")
    for name, seconds in rows.items():
        print(f"{name:<16}{seconds:>9.1f}{seconds / one:>8.1f}")
    print(f"Target: at most {MOST_SOLVES} solves. {assessment.headline}")
    return reported - solved <= MOST_SOLVES * one
