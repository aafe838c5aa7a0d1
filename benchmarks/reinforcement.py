def run() -> bool:
    dlo.solve(example("gravity"), accuracy="draft")  # A first solve also loads the solvers.
    gravity, sheets = map(dlo.solve, walls())
    label = (
        f"{SHEETS} sheets ({sheets.seconds:.1f} s) over a gravity wall ({gravity.seconds:.1f} s)"
    )
    measures = [Measure(label, sheets.seconds / gravity.seconds, most=MOST)]
    results = {name: dlo.solve(example(name)) for name in ("reinforced", "nailed")}
    for name, result in (results | {f"{SHEETS} sheets": sheets}).items():
        assert result.value and result.bounds and result.bounds.upper
        excess = result.value / result.bounds.upper - 1
        measures.append(Measure(f"DLO's excess over the upper bound: {name}", excess, most=0.1))
    return report(measures)
