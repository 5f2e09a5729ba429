"""The table in docs/validation.md: python -m benchmarks.validation

Without the reference recordings (see LGSOURCE_DATA there), only the German events are run.
"""

import sys

import numpy as np

import obspy_lgsource as lg
from obspy_lgsource.invert.model import Model
from obspy_lgsource.monitoring.generic_ratios import explosion_source
from tests import reference, synthetic
from tests.synthetic import rms

HEADER = (
    "| Event | Reference Mw | Mw | Difference | Q0 | Stations | Warned of a low Mw |\n"
    + "|---" * 7
    + "|"
)


def row(case: reference.Case, result: lg.Inversion) -> str:
    warned = any("Mw" in text and "low" in text for text in result.warnings)
    cells = (
        case.name, f"{case.mw:.2f}", f"{result.mw:.2f} ± {result.mw_sigma:.2f}",
        f"{result.mw - case.mw:+.2f}", f"{result.q0:.0f}", len(result.paths), "yes" * warned,
    )  # fmt: skip
    return f"| {' | '.join(map(str, cells))} |"


def random_events(count: int = 100) -> str:
    errors, sigmas = np.zeros((2, count))
    for seed in range(count):
        source, stream, stations = synthetic.random_event(seed)
        result = lg.invert_source_q(stream, source.event(), stations, store=False)
        errors[seed], sigmas[seed] = result.mw - source.mw, result.mw_sigma
    return (
        f"{count} random events: RMS {rms(errors):.2f}, {np.mean(abs(errors) < 2 * sigmas):.0%} within "
        f"two sigma, median sigma {np.median(sigmas):.2f}, {np.mean(sigmas < 0.22):.0%} under 0.22"
    )


def pn_table() -> None:
    """Explosions against the scalings of Xie (2000), with his values after the slash."""
    print("| Event | mb | Pn log M0 | Pn fc (Hz) | Lg log M0 | Lg fc (Hz) |\n" + "|---" * 6 + "|")
    for case in reference.cases("explosion", "no-lg"):
        cells = []
        for phase in ("Pn", "Lg")[: 2 if case.role == "explosion" else 1]:
            result = case.invert(phase=phase)
            mb, m0 = (
                result.event.magnitude("mb"),
                Model.of(result.event, result.settings).unit_excitation_moment(result.m0),
            )
            theirs = explosion_source(phase, mb) if mb else None
            sigma = result.m0_sigma / result.m0 / np.log(10)
            corner = f"{result.fc:.1f}" if result.fc_resolved else f"({result.fc:.1f})"
            cells.append(
                f"{np.log10(m0):.1f} ± {sigma:.1f}"
                + (f" / {np.log10(theirs[0]):.1f}" if theirs else "")
            )
            cells.append(corner + (f" / {theirs[1]:.1f}" if theirs else ""))
        print(f"| {' | '.join([case.name, str(mb or ''), *cells, '', ''][:6])} |")


def main() -> None:
    groups = {"German": reference.german()}
    if reference.folder():
        groups["Other moderate"] = reference.cases("accuracy")[4:]
        groups |= {role.title(): reference.cases(role) for role in ("hard", "explosion")}
        groups["Wavenumber synthetic"] = reference.synthetic_lg()
    print(HEADER)
    errors = {}
    for name, cases in groups.items():
        results = [case.invert() for case in cases]
        errors[name] = [result.mw - case.mw for case, result in zip(cases, results)]
        print(*map(row, cases, results), sep="\n")
    if reference.folder():
        errors["Nine moderate"] = errors["German"] + errors.pop("Other moderate")
    print(*(f"\n{name} events: RMS {rms(values):.2f}" for name, values in errors.items()), sep="")
    print(random_events())


if __name__ == "__main__":
    pn_table() if "--pn" in sys.argv else main()
