"""What people's own Python is compared with: which functions, and on which cases."""

from collections.abc import Sequence
from pathlib import Path

from pyport.calls import calls_file
from pyport.calls.folder import Folder
from pyport.calls.given import GivenCalls
from pyport.conformance.functions.cases import NoCasesError, cases_of
from pyport.conformance.functions.questions import questions_on
from pyport.conformance.octave.batches import Octave
from pyport.conformance.octave.outputs import has_file
from pyport.conformance.ports import survey
from pyport.conformance.ports.marking import AnyQuestion, Question
from pyport.conformance.ports.programs import PROGRAMS, Program
from pyport.conformance.ports.rounding import Leeway
from pyport.errors import ArgumentError, OctaveError

_PORTS = {program.name: program for program in PROGRAMS}
_MORE_FOR_OCTAVE = 30  # seconds; the timeout is for the Python, and must not fail the originals


class Exam:
    """
    Attributes
    ----------
    names
        Of the functions to check.
    required
        Those that are wrong if they are absent.
    """

    def __init__(
        self,
        folder: Path | None,
        named: Sequence[str],
        calls: Path | None,
        count: int,
        seed: int,
        seconds: int,
        encoding: str | None,
    ) -> None:
        self.folder, self.count, self.seed, self.seconds = folder, count, seed, seconds
        self.encoding = encoding
        self.required = list(dict.fromkeys(name.removesuffix(".m") for name in named))
        self._given = GivenCalls(calls, folder or Path(), encoding)
        if calls and not folder:
            raise ArgumentError("--calls needs DIR, the folder of the .m files that it calls")
        for name in self.required:
            if name not in _PORTS and not (folder and has_file(folder, f"{name}.m")):
                where = (
                    f"in {folder} (capitals count)" if folder else "here: give its folder as DIR"
                )
                raise ArgumentError(f"there is no {name}.m {where}")
        self.names = self.required or self._all_names(is_any=calls is not None)

    def _all_names(self, *, is_any: bool) -> list[str]:
        folder = self.folder
        if folder is None or (survey.has_any_program(folder) and not is_any):
            return list(_PORTS)
        files = [each for each in sorted(folder.glob("*.m")) if not calls_file.is_calls_file(each)]
        functions = list(filter(Folder(folder, [], self.encoding).takes_arguments, files))
        if not functions:
            raise ArgumentError(f"{folder} has none of {', '.join(_PORTS)}, and no other function")
        return [each.stem for each in functions]

    def is_port(self, name: str) -> bool:
        """Whether it gets the cases that were made for one of the four."""
        if name not in _PORTS or self.folder is None or not has_file(self.folder, f"{name}.m"):
            return name in _PORTS
        return not self._given.of(self.folder / f"{name}.m", Folder(self.folder, [], self.encoding))

    def questions(self, octave: Octave, name: str) -> Sequence[AnyQuestion]:
        """Raises `NoCasesError` for a function that cannot be checked."""
        if self.is_port(name):
            return self._on_port(octave, _PORTS[name])
        assert self.folder is not None
        cases = cases_of(
            self.folder / f"{name}.m", max(self.count, 1), self.seed, self.encoding, self._given
        )
        questions = questions_on(octave, cases, self.seconds + _MORE_FOR_OCTAVE)
        answered = [each for each in questions if each.answer.error is None]
        if not answered:
            raise NoCasesError(f"Octave cannot run {name}.m: {questions[0].answer.error}")
        return answered

    def _on_port(self, octave: Octave, program: Program) -> list[Question]:
        cases, questions = program.cases(self.count, self.seed), []
        folders = [self.folder] if self.folder else []
        answers = survey.answers(octave, cases, folders, self.seconds + _MORE_FOR_OCTAVE)
        for case, answer in zip(cases, answers, strict=True):
            if answer.lost:
                raise OctaveError(
                    f"{program.name}.m gives no answer to {case.label}: {answer.error}"
                )
            questions.append(Question(case, answer, Leeway(case)))
        return questions
