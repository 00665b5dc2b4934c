"""Answers to ``input``, from its prompt and from what the program then does with the answer."""

import re
from collections.abc import Iterator
from pathlib import Path

from pyport.calls.folder import Folder
from pyport.calls.problems import Family, Problem, Shape, Topic
from pyport.calls.roles import FUNCTIONS, Role, Setting, is_function, is_matrix, roles_of
from pyport.calls.uses import Clue, Use, inputs_of_script
from pyport.checking.recording import Place
from pyport.matlab.syntax import nodes

_IN_PROMPT = {
    Role.DERIVATIVE: r"deriv|gradient|导",
    Role.FUNCTION: r"function|funci|equation|f\(x|函数",
    Role.LIMIT: r"iterat|迭代次数",
    Role.TOLERANCE: r"toler|error|precis|accura|epsilon|精度",
    Role.COUNT: r"number of|how many|size|order|degree|dimension|n[uú]mero",
    Role.MATRIX: r"matri|矩阵",
    Role.LEFT: r"lower|left|inferior|first (guess|approx)",
    Role.RIGHT: r"upper|right|superior|second (guess|approx)",
    Role.START: r"initial|start|guess|inicial|初",
}
_FAMILIES = [Family(Topic.MINIMUM, shape) for shape in (Shape.NUMBER, Shape.COLUMN, Shape.ROW)]
_IN_A_LOOP = 60  # answers to one question
Guesses = dict[Place, list[str]]  # for each statement that asks, its answers in turn


def guesses_for(folder: Folder, files: list[Path]) -> Iterator[Guesses]:
    """Several sets, the likeliest first."""
    questions = [each for file in files for each in _questions(folder, file)]
    for draw in (0, 1):
        for family in _FAMILIES if questions else ():
            guesses: Guesses = {}
            for question in questions:
                guesses.setdefault(question.place, []).extend(question.answers(family, draw))
            yield guesses


class _Question:
    def __init__(
        self, place: Place, node: nodes.Index, use: Use, roles: list[Role], is_entry: bool
    ) -> None:
        self.place, self._use, self._is_entry = place, use, is_entry
        self._is_text = len(node.args) > 1
        texts = (each.value for each in nodes.walk(node.args[:1]) if isinstance(each, nodes.String))
        prompt = " ".join(texts).lower()
        said = [role for role, words in _IN_PROMPT.items() if re.search(words, prompt)]
        is_vague = roles[0] in (Role.NUMBER, Role.VECTOR) or (self._is_text and not use.choices)
        self._role = said[0] if said and is_vague else roles[0]
        if self._role is Role.VECTOR and not use.has_any(Clue.SUBSCRIPTED, Clue.ANY_LENGTH):
            self._role = Role.NUMBER

    def answers(self, family: Family, draw: int) -> list[str]:
        """An entry of an array is asked for again and again."""
        if self._is_entry:
            return [f"{1 + k * 0.5 + (k * k % 7) * 0.05:g}" for k in range(_IN_A_LOOP)]
        if self._role is Role.STRUCT:
            return []
        use = self._use
        if self._role in FUNCTIONS and not use.has_any(Clue.CALLED, Clue.SUBSCRIPTED):
            use = Use({Clue.FORMULA})
        text = Problem(family, draw, "answers").value(self._role, use)
        if (
            self._role is Role.CHOICE
        ):  # a menu goes on to its other choices, of which one may end it
            return [each.strip("'") if self._is_text else each for each in use.choices]
        if self._is_text and Clue.CALLED in use:
            text = re.sub(r"^@\([^)]*\) ", "", text) if draw == 0 else text
        return [text]


def _questions(folder: Folder, file: Path) -> Iterator[_Question]:
    tree = folder.tree(file)
    for body in [tree.statements, *(each.body for each in tree.functions)] if tree else ():
        asking = [
            (statement, node)
            for statement in nodes.walk(body)
            if isinstance(statement, nodes.Assign)
            for node in nodes.walk(statement.value)
            if isinstance(node, nodes.Index) and node.owner == nodes.Name("input")
        ]
        asking.sort(key=lambda each: each[0].line)
        names = [nodes.root_name(statement.targets[0]) or "" for statement, _ in asking]
        uses = inputs_of_script(body, names, folder.find).parameters
        functions = [name for name in uses if is_function(name, uses[name])]
        has_matrix = any(is_matrix(name, use) for name, use in uses.items())
        for name, (statement, node) in zip(names, asking, strict=True):
            roles = roles_of(name, uses[name], Setting(names, functions, has_matrix))
            is_entry = isinstance(statement.targets[0], nodes.Index)
            yield _Question(Place(file.name, statement.line), node, uses[name], roles, is_entry)
