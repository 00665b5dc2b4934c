"""``arguments`` blocks, rewritten as the plain statements that they mean.

    g (:,1) double {mustBeFinite} = 0

in the second place becomes, all on its own line,

    if nargin < 2, g = 0; end
    g = double(g);
    if ~(isvector(g) || isempty(g)), error(...); end
    g = reshape(g, [], 1);
    mustBeFinite(g);
"""

from dataclasses import dataclass, field, replace

from pyport.matlab.syntax.expression_parser import ExpressionParser
from pyport.matlab.syntax.lexer import Lexer, Source, Token

_CONVERTED = {"double", "single", "logical", "char", "string"} | {
    f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64)
}
_ENDS = ("newline", ";", ",", "end", "eof")


@dataclass
class _Declaration:
    name: Token
    option: str = ""  # the Tol of opts.Tol
    size: list[str] = field(default_factory=list)
    kind: str = ""
    validators: list[list[Token]] = field(default_factory=list)
    default: list[Token] = field(default_factory=list)

    @property
    def target(self) -> str:
        return f"{self.name.text}.{self.option}" if self.option else self.name.text


def lower(parser: ExpressionParser, parameters: list[str]) -> list[str]:
    """Replace the blocks at the parser's place, and give the function's new parameters."""
    start, declarations = parser.at, []
    while opener := parser.accept("arguments"):
        declarations += _block(parser, opener)
        _skip_separators(parser)
    if not declarations:
        return parameters
    if list(dict.fromkeys(each.name.text for each in declarations)) != parameters:
        message = "an arguments block must declare the function's inputs, in their order"
        parser.fail(message, parser.tokens[start])
    positional = [each for each in declarations if not each.option]
    options = [each for each in declarations if each.option]
    tokens: list[Token] = []
    if options:
        required = sum(not each.default for each in positional)
        tokens += _sorting(positional[required:], options, required)
        parameters = [*parameters[:required], "varargin"]
    for place, each in enumerate(positional, 1):
        missing = "error('MATLAB:minrhs', 'Not enough input arguments.');"
        if each.name.text != "~":
            tokens += _default(each, f"nargin < {place}", missing) + _checks(each)
    for each in options:
        given = f"isfield({each.name.text}, '{each.option}')"
        if each.default:
            tokens += _default(each, f"~{given}", "") + _checks(each)
        else:
            tokens += _code(each, f"if {given},") + _checks(each) + _code(each, "end;")
    parser.tokens[start : parser.at], parser.at = tokens, start
    return parameters


def _skip_separators(parser: ExpressionParser) -> None:
    while parser.accept("newline", ";", ","):
        pass


def _block(parser: ExpressionParser, opener: Token) -> list[_Declaration]:
    if parser.accept("("):
        attributes = [token.text for token in _until(parser, ")")]
        if attributes != ["Input"]:
            parser.refuse(f"arguments ({''.join(attributes)}) is not supported")
        parser.expect(")")
    declarations = []
    _skip_separators(parser)
    while not parser.accept("end"):
        if parser.token.kind in ("eof", "function"):
            parser.fail("this arguments block has no end", opener)
        declarations.append(_declaration(parser))
        _skip_separators(parser)
    return declarations


def _declaration(parser: ExpressionParser) -> _Declaration:
    found = _Declaration(parser.accept("~") or parser.expect("name"))
    if parser.accept("."):
        found.option = parser.expect("name").text
    if parser.accept("("):
        while not found.size or parser.accept(","):
            if parser.token.kind != ":" and not parser.token.text.isdigit():
                parser.unexpected("a whole number or ':'")
            found.size.append(parser.advance().text)
        parser.expect(")")
    while token := parser.accept("name", "."):
        found.kind += token.text
    if parser.accept("{"):
        while not parser.accept("}"):
            found.validators.append(_until(parser, ",", "}"))
            parser.accept(",")
    if parser.accept("="):
        found.default = _until(parser, *_ENDS)
    if parser.token.kind not in _ENDS:
        parser.unexpected("the end of the declaration")
    return found


def _until(parser: ExpressionParser, *ends: str) -> list[Token]:
    """One or more tokens, up to one of these outside any brackets."""
    start, depth = parser.at, 0
    while depth or parser.token.kind not in ends or parser.at == start:
        if parser.token.kind == "eof":
            parser.fail("this is never closed", parser.tokens[start])
        kind = parser.advance().kind
        depth += (kind in ("(", "[", "{")) - (kind in (")", "]", "}"))
    return parser.tokens[start : parser.at]


def _code(at: _Declaration, text: str) -> list[Token]:
    tokens = Lexer(Source(text, "")).tokens[:-1]
    return [replace(token, line=at.name.line, column=at.name.column) for token in tokens]


def _default(each: _Declaration, absent: str, otherwise: str) -> list[Token]:
    if not each.default:
        return _code(each, f"if {absent}, {otherwise} end;")
    return _code(each, f"if {absent}, {each.target} =") + each.default + _code(each, "; end;")


def _sorting(
    optional: list[_Declaration], options: list[_Declaration], required: int
) -> list[Token]:
    """Deal varargin out to the optional inputs, up to the first name, and then to the options."""
    names = "{" + ", ".join(f"'{each.option}'" for each in options) + "}"
    code = [f"nargin = min(nargin, {required});"]
    for place, each in enumerate(optional, required):
        code += [
            f"if nargin == {place} && ~isempty(varargin) && ~(numel(varargin) > 1"
            f" && (ischar(varargin{{1}}) || isstring(varargin{{1}}))"
            f" && any(strncmpi(varargin{{1}}, {names}, max(1, numel(char(varargin{{1}})))))),",
            f"{each.target} = varargin{{1}}; varargin(1) = []; nargin = nargin + 1; end;",
        ]
    code += [f"{name} = struct();" for name in dict.fromkeys(each.name.text for each in options)]
    code += [
        "if mod(numel(varargin), 2), error('MATLAB:TooManyInputs',"
        " 'Name-value arguments must come in pairs.'); end;",
        f"while ~isempty(varargin), switch validatestring(char(varargin{{1}}), {names}),",
        *(f"case '{each.option}', {each.target} = varargin{{2}};" for each in options),
        "end; varargin(1:2) = []; end;",
    ]
    return _code(options[0], " ".join(code))


def _checks(each: _Declaration) -> list[Token]:
    x, code = each.target, ""

    def unless(test: str, wanted: str) -> str:
        message = f"Invalid argument ''{each.option or x}''. Value must be {wanted}."
        return f"if ~({test}), error('MATLAB:validation:Incompatible', '{message}'); end;"

    if each.kind in _CONVERTED:
        code += f"{x} = {each.kind}({x});"
    elif each.kind:
        code += unless(f"isa({x}, '{each.kind}')", f"of class {each.kind}")
    size, wanted = each.size, f"of size {' x '.join(each.size)}"
    if size == ["1", "1"]:
        code += unless(f"isscalar({x})", "a scalar")
    elif size:
        if set(size) - {"1", ":"}:
            filled = ", ".join(size).replace(":", "1")
            code += f"if isscalar({x}), {x} = repmat({x}, {filled}); end;"
        if len(size) == 2 and "1" in size:
            code += unless(f"isvector({x}) || isequal(size({x}), [0 0])", "a vector")
            code += f"{x} = reshape({x}, {'1, []' if size[0] == '1' else '[], 1'});"
        fixed = [f"size({x}, {k}) == {n}" for k, n in enumerate(size, 1) if n != ":"]
        if len(size) != 2 or sorted(size) != ["1", ":"]:
            code += unless(" && ".join([f"ndims({x}) <= {len(size)}", *fixed]), wanted)
    tokens = _code(each, code)
    for validator in each.validators:
        is_call = validator[-1].kind == ")"
        tokens += validator + _code(each, ";" if is_call else f"({x});")
    return tokens
