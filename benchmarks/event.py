"""The cost of one event: python -m benchmarks.event"""

import functools

from benchmarks.measuring import milliseconds  # isort: skip

import numpy as np

import obspy_lgsource as lg
from tests import reference, synthetic


def main() -> None:
    stream, inventory, catalog = lg.example()
    event = catalog[2]
    invert = functools.partial(stream.invert_source_q, event, inventory)
    print(f"Five stations, three components: {milliseconds(invert):.0f} ms, stored")
    for method in ("grid", "genetic"):
        print(f"  method={method}: {milliseconds(functools.partial(invert, method=method)):.0f} ms")

    source = synthetic.brune(4.5)
    for count in (5, 20, 80, 320):
        stations = synthetic.around(source, np.linspace(150, 700, count))
        records = synthetic.records(source, stations, np.random.default_rng(0))
        cost = milliseconds(functools.partial(records.invert_source_q, source.event(), stations), 3)
        print(f"{count:>4} stations: {cost:.0f} ms, {cost / count:.1f} ms each")

    cases = reference.german()[1:2]
    cases += [reference.case("korea-2016")] if reference.folder() else []
    for case in cases:
        arguments = case.stream, case.event, case.inventory
        plain, discriminating = (
            milliseconds(functools.partial(call, *arguments, **case.settings), 15)
            for call in (lg.invert_source_q, lg.discriminate)
        )
        print(f"Discriminating {case.name}: {discriminating / plain:.1f} times an Lg inversion")


if __name__ == "__main__":
    main()
