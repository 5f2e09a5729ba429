"""What the subcommands do before and after the science: open the inputs, and write the results."""

import argparse
import contextlib
import sys
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from obspy import Catalog
from tqdm import tqdm

from ..errors import Failure, LgSourceError, require_extra
from ..io import extra, lgcsv
from ..io.atomic import check_writable, make_folder, safe_name
from ..io.backup import keeping_what_is_lost
from ..io.catalog_file import is_quakeml, write_quakeml
from ..io.events import read_events
from ..io.inputs import find_files
from ..io.quakeml import forget
from ..io.services import fdsn_client
from ..io.table_times import parse_time
from ..measure.origin import make_event
from ..workflow.catalog import stored
from ..workflow.inputs import find_inventory, header_events, open_archive

_STALE = "This run failed for the event; these are earlier results."
_TABLE_HINT = (
    "\nBrackets mark what is unresolved or uncalibrated; --verbose shows stations and warnings."
)
_LISTED_FAILURES = 20
_SCHEDULER_TIMEOUT_S = 10


@dataclass
class Inputs:
    """What the input options name. ``quakeml`` is the events' file, if results can merge into it."""

    catalog: Any
    archive: Any
    inventory: Any
    quakeml: Path | None


def open_inputs(options: argparse.Namespace) -> Inputs:
    """Read events and responses, and index the waveforms."""
    if bool(options.waveforms) == bool(options.fdsn):
        raise LgSourceError("Give either --waveforms or --fdsn.")
    if options.events and options.origin:
        raise LgSourceError("Give either --events or --origin.")
    if not options.origin and (options.depth is not None or options.mb is not None):
        raise LgSourceError("--depth and --mb describe the event of --origin.")
    catalog, quakeml = None, None
    if options.events:
        catalog, files = read_events(options.events), find_files(options.events)
        quakeml = files[0] if len(files) == 1 and is_quakeml(files[0]) else None
    elif options.origin:
        catalog = Catalog([_event_from_options(options)])
    archive = open_archive(options.waveforms or fdsn_client(options.fdsn))
    inventory = find_inventory(options.inventory, archive)
    return Inputs(catalog or Catalog(header_events(archive)), archive, inventory, quakeml)


def _event_from_options(options: argparse.Namespace) -> Any:
    time, latitude, longitude = options.origin
    depth = None if options.depth is None else 1e3 * options.depth
    try:
        return make_event(
            parse_time(time), float(latitude), float(longitude), depth, None, options.mb, "mb"
        )
    except (ValueError, OverflowError) as error:
        raise LgSourceError(f"Cannot read --origin {' '.join(options.origin)}: {error}") from error


@contextlib.contextmanager
def open_executor(options: argparse.Namespace) -> Iterator[Any]:
    """A Dask client, a process pool, or None."""
    if options.jobs < 1:
        raise LgSourceError("--jobs must be at least 1.")
    if options.scheduler:
        try:
            client = require_extra("distributed", "dask").Client(
                options.scheduler, timeout=_SCHEDULER_TIMEOUT_S
            )
        except (OSError, ValueError) as error:
            raise LgSourceError(
                f"Cannot reach the scheduler {options.scheduler}: {error}"
            ) from error
        with client:
            yield client
    elif options.jobs > 1:
        with ProcessPoolExecutor(options.jobs, initializer=_end_with_parent) as pool:
            yield pool
    else:
        yield None


def _end_with_parent() -> None:
    """A pool's workers would otherwise wait for ever after the command is killed."""
    import multiprocessing
    import os
    import signal
    import threading

    def watch(parent: Any) -> None:
        parent.join()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, args=(multiprocessing.parent_process(),), daemon=True).start()


def resume_file(options: argparse.Namespace, inputs: Inputs) -> Path | None:
    """The file that was named, or one beside the output."""
    if options.resume:
        return Path(options.resume)
    return Path(f"{options.output}.resume") if options.output and len(inputs.catalog) > 1 else None


def check_outputs(options: argparse.Namespace, *more: str | None) -> None:
    """Fail now if the results could not be written, or would replace an input."""
    inputs = [
        *(options.waveforms or ()),
        *(options.inventory or ()),
        getattr(options, "settings", None),
    ]
    refuse_overwriting([*inputs, options.events], [options.csv, *more])
    # Results merge into the QuakeML that the events came from; any other kind would be lost.
    events, output = options.events, options.output
    merges = (
        events and output and not _is_csv(output) and Path(events).is_file() and is_quakeml(events)
    )
    refuse_overwriting([*inputs, options.csv, *more, None if merges else events], [output])


def refuse_overwriting(inputs: Iterable[Any], outputs: Iterable[Any]) -> None:
    """Check that each output can be written, and is none of the other files."""
    taken = {Path(name).resolve() for name in inputs if name}
    for name in filter(None, outputs):
        if (target := check_writable(name)) in taken:
            raise LgSourceError(
                f"Writing {name} would destroy another of the files named. Name a new one."
            )
        taken.add(target)


def _is_csv(name: str) -> bool:
    return name.lower().endswith(".csv")


def _has_results(event: Any) -> bool:
    return extra.WRAPPER in (getattr(event, "extra", None) or {})


class _NothingToWrite(Exception):
    pass


@dataclass
class Writer:
    """Prints, stores and writes outcomes one at a time, then sums up."""

    options: argparse.Namespace
    inputs: Inputs
    store: Callable[[Any, Any], None]
    header: str
    row: Callable[[Any], str]
    draw: Callable[[Any, Any, Callable[[str], Path]], None]  # event, result, file name of a kind
    failures: list[Failure] = field(default_factory=list)
    _kept: int = 0  # failed events that hold results of earlier runs
    _names: set[str] = field(default_factory=set)

    def write(self, outcomes: Iterable[Any]) -> int:
        """Go through the outcomes, which are in catalog order. Returns the exit status."""
        options, rows = self.options, list[dict[str, Any]]()
        tables = [
            name
            for name in (options.csv, options.output)
            if name and (name is options.csv or _is_csv(name))
        ]
        events = self._events(outcomes, rows if tables else None)
        try:
            if options.output and options.output not in tables:
                with keeping_what_is_lost(options.output):
                    write_quakeml(options.output, events, self.inputs.quakeml, self.inputs.catalog)
            else:
                for _ in events:
                    pass
            for name in tables:
                lgcsv.write_rows(rows, name)
            written = [name for name in (options.output, options.csv, options.figures) if name]
        except _NothingToWrite:
            written = []
        return self._sum_up(written)

    def _events(self, outcomes: Iterable[Any], rows: list[dict[str, Any]] | None) -> Iterator[Any]:
        catalog = self.inputs.catalog
        in_full = self.options.verbose or len(catalog) == 1
        for number, (outcome, event) in enumerate(zip(outcomes, catalog)):
            outcome = stored(event, outcome, self.store)
            if isinstance(outcome, Failure):
                self.failures.append(outcome)
                self._kept += _has_results(event)
            elif self.options.figures:
                self.draw(event, outcome, self._figure_names(outcome.event.label))
            if not in_full:
                tqdm.write(f"{self.header}\n" * (number == 0) + self.row(outcome))
            elif not isinstance(outcome, Failure):
                tqdm.write("\n" * (number > 0) + str(outcome))
            if rows is not None:
                stale = isinstance(outcome, Failure) and _has_results(event)
                for row in lgcsv.event_rows(event):
                    warnings = f"{_STALE} {row.get('warnings', '')}".strip()
                    rows.append(row | {"warnings": warnings} if stale else row)
            yield event
            if not isinstance(outcome, Failure):
                forget(event)
        if len(self.failures) == len(catalog):
            raise _NothingToWrite

    def _figure_names(self, label: str) -> Callable[[str], Path]:
        stem = safe_name(label.replace(":", ""))
        while stem in self._names:
            stem += "_again"
        self._names.add(stem)
        folder = make_folder(self.options.figures)
        return lambda kind: folder / f"{stem}_{kind}.{self.options.figure_format}"

    def _sum_up(self, written: list[str]) -> int:
        total, failed = len(self.inputs.catalog), len(self.failures)
        for failure in self.failures[:_LISTED_FAILURES]:
            print(f"lgsource: {failure}", file=sys.stderr)
        if failed > _LISTED_FAILURES:
            print(f"lgsource: and {failed - _LISTED_FAILURES} more failures.", file=sys.stderr)
        if self._kept and written:
            print(
                f"lgsource: {self._kept} failed events keep their earlier results.", file=sys.stderr
            )
        if total > 1:
            hint = "" if self.options.verbose else _TABLE_HINT
            print(f"\n{total - failed} of {total} events done, {failed} failed.{hint}")
        if written:
            print(f"Wrote {', '.join(written)}")
        return 1 if failed else 0


def finish_resume(
    options: argparse.Namespace, path: Path | None, resumed: int, status: int
) -> None:
    """Say what was resumed, and remove a default resume file that is no longer needed."""
    if resumed:
        print(f"{resumed} events were already finished in {path}")
    if path and not options.resume and status == 0:
        path.unlink(missing_ok=True)
