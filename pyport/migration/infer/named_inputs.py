"""Name-value inputs as parameters of their own, which Python then passes by keyword.

    function x = solve(f, varargin)             function x = solve(f, Tol)
    p = inputParser;                            if Tol is missing, Tol = 1e-6; end
    addParameter(p, 'Tol', 1e-6);         ->    tol = Tol;
    parse(p, varargin{:});
    tol = p.Results.Tol;

The options of an ``arguments`` block go the same way. Any other use is left to be marked.
"""

from typing import Any, NamedTuple

from pyport.matlab.syntax import nodes
from pyport.matlab.syntax.nodes import Assign, Evaluate, Field, Index, Name, String
from pyport.migration.infer.extra_nodes import Missing, assigned_names, mentions, rebuilt
from pyport.migration.sightings import seen

_ADDERS = ("addRequired", "addOptional", "addParameter", "addParamValue")
_CLASSES = ("double", "logical", "char", "string")
_REST = Index(Name("varargin"), [nodes.Colon()], True)


class Keywords(NamedTuple):
    parameters: dict[str, str]  # by the name that a caller gives
    required: int
    positional: int  # how many inputs can come before the names


def name_inputs(function: nodes.Function) -> Keywords | None:
    """Changes the function, if all that it does with varargin is understood."""
    function.body = rebuilt(function.body, _without_idle_checks)
    if function.parameters[-1:] != ["varargin"]:
        return None
    return _of_parser(function) or _of_arguments_block(function)


def _without_idle_checks(node: Any) -> Any:
    """Of what an arguments block was lowered to, Python needs neither of these."""
    match node:
        case nodes.If(
            _, [nodes.Clause(_, _, [Evaluate(_, Index(_, [String("MATLAB:minrhs"), _]))])]
        ):
            test = node.clauses[0].test
            return () if isinstance(test, nodes.Binary) and test.left == Name("nargin") else node
        case Assign(_, [Field() as target], Index(Name(kind), [value]), False) if value == target:
            return () if seen(value).classes == {kind} and kind in _CLASSES else node
        case nodes.If(_, [nodes.Clause(_, Index(Name("isfield")), [])]):
            return ()
    return node


def _statement(like: nodes.Statement, new: Any) -> Any:
    new.end_line = like.end_line
    vars(new)["seen"] = seen(like)
    return new


def _default(like: nodes.Statement, name: str, value: nodes.Expression) -> nodes.If:
    setting = _statement(like, Assign(like.line, [Name(name)], value, False))
    return _if(like, Missing(Name(name)), setting)


def _if(like: nodes.Statement, test: nodes.Expression, then: nodes.Statement) -> nodes.If:
    return _statement(like, nodes.If(like.line, [nodes.Clause(like.line, test, [then], like.line)]))


def _method_call(node: nodes.Statement, parser: str) -> tuple[str, list[nodes.Expression]]:
    match node:
        case Evaluate(_, Index(Field(Name(owner), str(name)), args)) if owner == parser:
            return name, args
        case Evaluate(_, Index(Name(name), [Name(owner), *args])) if owner == parser:
            return name, args
        case Assign(_, [Field(Name(owner), "FunctionName")]) if owner == parser:
            return "FunctionName", []
        case Assign(_, [Name(owner)]) if owner == parser:
            return "inputParser", []
    return "", []


def _free_name(function: nodes.Function, wish: str, reading: nodes.Expression) -> str:
    """The option's own name, unless the function uses that for something else."""
    taken = wish in function.parameters or wish in assigned_names(function.body)
    copies = [s for s in function.body if isinstance(s, Assign) and s.targets == [Name(wish)]]
    reads = sum(node == reading for node in nodes.walk(function.body))
    if reads == 1 and copies and copies[0].value == reading:
        earlier = [each for each in function.body if each.line < copies[0].line]
        taken = wish in function.parameters or mentions(earlier, wish)
    elif not taken:
        taken = mentions(function.body, wish) or wish in function.outputs
    return _free_name(function, f"{wish}_given", reading) if taken else wish


def _of_parser(function: nodes.Function) -> Keywords | None:
    made = (Name("inputParser"), Index(Name("inputParser"), []))
    parsers = [s.targets[0] for s in function.body if isinstance(s, Assign) and s.value in made]
    if len(parsers) != 1 or not isinstance(parser := parsers[0], Name):
        return None
    calls = [(each, *_method_call(each, parser.name)) for each in function.body]
    adders = [(s, method, args) for s, method, args in calls if method in _ADDERS]
    parses = [args for _, method, args in calls if method == "parse"]
    if len(parses) != 1 or parses[0][-1:] != [_REST] or mentions(function.body, "nargin"):
        return None
    if not all(args and isinstance(args[0], String) for _, _, args in adders):
        return None
    adders.sort(key=lambda each: min(_ADDERS.index(each[1]), 2))
    given, results = parses[0][:-1], Field(parser, "Results")
    required = sum(method == "addRequired" for _, method, _ in adders)
    if len(given) > required or not all(isinstance(each, Name) for each in given):
        return None
    keys = [vars(args[0])["value"] for _, _, args in adders]
    names = [vars(each)["name"] for each in given]
    names += [_free_name(function, key, Field(results, key)) for key in keys[len(given) :]]
    meaning = dict(zip(keys, names, strict=True))
    written: dict[int, list[nodes.Statement]] = {id(s): [] for s, method, _ in calls if method}
    for (statement, method, args), name in zip(adders, names, strict=True):
        rest = args[1:]
        if method != "addRequired" and rest:
            written[id(statement)].append(_default(statement, name, rest.pop(0)))
        for validator in rest:
            written[id(statement)].append(_check(statement, name, validator, args[1]))

    def read(node: Any) -> Any:
        if isinstance(node, Field) and node.owner == results and node.name in keys:
            new = Name(meaning[str(node.name)])
            vars(new)["seen"] = seen(node)
            return new
        return node

    def whole(node: Any) -> Any:
        pairs: list[nodes.Expression] = [
            x for key in sorted(keys, key=str.lower) for x in (String(key), Name(meaning[key]))
        ]
        return Index(Name("struct"), pairs) if node == results else node

    body = [new for each in function.body for new in written.get(id(each), [each])]
    body = rebuilt(rebuilt(body, read), whole)
    if mentions(body, parser.name) or mentions(body, "varargin"):
        return None
    fixed = function.parameters[:-1]
    function.body, function.parameters = body, [*fixed, *names[len(given) :]]
    optional = sum(method == "addOptional" for _, method, _ in adders)
    positional = len(fixed) + required - len(given) + optional
    return Keywords(
        {key: meaning[key] for key in keys[required:]}, positional - optional, positional
    )


def _check(
    like: nodes.Statement, name: str, validator: nodes.Expression, default: Any
) -> nodes.Statement:
    """MATLAB does not validate a default, so one such as [] or NaN must not be tested."""
    test: nodes.Expression
    match validator:
        case nodes.Anonymous([parameter], body):
            test = rebuilt(body, lambda node: Name(name) if node == Name(parameter) else node)
        case nodes.HandleTo(called):
            test = Index(Name(called), [Name(name)])
        case _:
            test = Index(validator, [Name(name)])
    called = nodes.root_name(test) or ""
    if called != "validateattributes" and not called.startswith("mustBe"):
        test = Index(Name("assert"), [test, String(f"The value of '{name}' is invalid.")])
    check = _statement(like, Evaluate(like.line, test, False))
    match default:
        case nodes.Brackets([]) | String(""):
            is_default = Index(Name("isempty"), [Name(name)])
        case Name("NaN" | "nan"):
            is_default = Index(Name("isnan"), [Name(name)])
        case nodes.Number("0") | nodes.Unary() | Name("Inf" | "inf"):
            is_default = Index(Name("isequal"), [Name(name), rebuilt(default)])
        case _:
            return check
    return _if(like, nodes.Unary("~", is_default), check)


def _of_arguments_block(function: nodes.Function) -> Keywords | None:
    """It undoes the statements with which `argument_blocks` deals varargin out."""
    at = next((i for i, s in enumerate(function.body) if isinstance(s, nodes.While)), -1)
    dealing, rest = function.body[: at + 1], function.body[at + 1 :]
    if not dealing or len({each.line for each in dealing}) > 1 or mentions(rest, "varargin"):
        return None
    optional: list[str] = []
    options: list[Field] = []
    for statement in dealing:
        for node in nodes.walk(statement):
            match node:
                case Assign(_, [Name(name)], Index(Name("varargin"), _, True)):
                    optional.append(name)
                case Assign(_, [Field() as option], Index(Name("varargin"), _, True)):
                    options.insert(0, option)
    if not options:
        return None
    function.body, function.parameters = rest, [*function.parameters[:-1], *optional]
    positional, meaning, like = len(function.parameters), {}, dealing[-1]
    starts = [s for s in dealing if isinstance(s, Assign) and s.value == Index(Name("struct"), [])]
    settings = []
    for option in options:
        meaning[str(option.name)] = name = _free_name(function, str(option.name), Name(""))
        if not _take_default(rest, option, name):
            setting = _statement(like, Assign(like.line, [option], Name(name), False))
            settings.append(_if(like, nodes.Unary("~", Missing(Name(name))), setting))
    function.body = [*starts, *settings, *rest]
    function.parameters += meaning.values()
    return Keywords(meaning, positional - len(optional), positional)


def _take_default(body: list[nodes.Statement], option: Field, name: str) -> bool:
    """``if ~isfield(opts, 'Tol'), opts.Tol = 1; end`` becomes the parameter's own default."""
    absent = nodes.Unary("~", Index(Name("isfield"), [option.owner, String(str(option.name))]))
    for at, each in enumerate(body):
        match each:
            case nodes.If(_, [nodes.Clause(_, test, [Assign(_, _, value)])]) if test == absent:
                setting = _statement(each, Assign(each.line, [option], Name(name), False))
                body[at : at + 1] = _default(each, name, value), setting
                return True
    return False
