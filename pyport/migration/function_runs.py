"""The calls of a folder's functions: finding them, and running the originals on them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from pyport.calls.call import FunctionCall, script_of
from pyport.calls.calls_file import Section
from pyport.calls.finding import Found, Request, Search, find_calls
from pyport.calls.folder import Folder
from pyport.checking.verdicts import Report
from pyport.matlab.reference import reference_folder
from pyport.migration.originals import Originals, Run, Settings


@dataclass(eq=False)
class FunctionRuns:
    """
    Attributes
    ----------
    inferred
        A run of the calls that the Python is inferred from.
    checked
        A run of all the calls, for the Python to be compared with.
    dropped
        Extra calls, which no Python was found to suit along with the rest.
    """

    file: Path
    found: Found
    calls: list[FunctionCall]
    is_reached_by_script: bool
    inferred: Run | None = None
    checked: Run | None = None
    dropped: list[FunctionCall] = field(default_factory=list)

    def revised(self, failure: Report | None) -> "FunctionRuns":
        """With a held-out call that failed among those that are inferred from; or else without
        the extra calls. It is itself if neither changes anything."""
        failed = self.call_named_in(failure) if failure else None
        held_out = [each for each in self.calls if each.is_held_out]
        if failed in held_out and len(held_out) > 1:
            calls = [x._replace(is_held_out=False) if x is failed else x for x in self.calls]
            return FunctionRuns(
                self.file, self.found, calls, self.is_reached_by_script, dropped=self.dropped
            )
        extra = [each for each in self.calls if each.is_extra]
        if not extra:
            return self
        calls = [each for each in self.calls if not each.is_extra]
        return FunctionRuns(self.file, self.found, calls, self.is_reached_by_script, dropped=extra)

    def call_named_in(self, report: Report) -> FunctionCall | None:
        named = re.search(r"(?:_of_call_|in call )(\d+)", str(report))
        return self.calls[int(named[1]) - 1] if named and int(named[1]) <= len(self.calls) else None

    def section(self, title: str) -> Section:
        calls = [*self.calls, *(call for call, _ in self.found.failed)]
        remarks = [f"Not used: {call}" for call in self.dropped[:1]]
        if not calls:
            remarks += ["No call was found. Give it arguments, and remove the %:", self.found.blank]
        return Section(title, calls, remarks)


def find_function_runs(
    home: Path, files: Sequence[Path], runs: Sequence[Run], settings: Settings
) -> list[FunctionRuns]:
    """For the files that were asked for, and for those of the user's that their runs came to."""
    search = [each.absolute() for each in settings.search]
    folder = Folder(home, search, settings.encoding)
    reached = {file for run in runs for file in run.samples}
    others = sorted(file for file in reached - set(files) if file.parent != reference_folder())
    requests = []
    for file in filter(folder.takes_arguments, [*files, *others]):
        samples = [each for run in runs for each in run.samples.get(file, ())]
        requests.append(Request(file, samples[:3], settings.given_calls(file, folder)))
    if requests:
        settings.progress(f"Finding calls for {len(requests)} of the files")
    terms = Search(home, search, settings.encoding, settings.dialect, seconds=settings.seconds)
    return [
        FunctionRuns(request.file, found, found.calls, request.file in reached)
        for request, found in zip(requests, find_calls(requests, terms), strict=True)
    ]


def observe_calls(
    functions: Sequence[FunctionRuns], originals: Originals, paths: Iterator[Path]
) -> None:
    """Of those that have not been run yet. ``paths`` are free names for their scripts."""
    runs = []
    for each in functions:
        if each.checked is None and each.calls:
            each.checked = _run_of(each.file, each.calls, next(paths))
            runs.append(each.checked)
            inferred = [call for call in each.calls if not call.is_held_out]
            if len(inferred) == len(each.calls):
                each.inferred = each.checked
            elif inferred:
                each.inferred = _run_of(each.file, inferred, next(paths))
                runs.append(each.inferred)
    originals.observe_all(runs)


def _run_of(file: Path, calls: list[FunctionCall], path: Path) -> Run:
    supplied = {name for call in calls for name in call.supplied}
    return Run(file.name, path, script_of(calls), is_call=True, supplied=supplied)
