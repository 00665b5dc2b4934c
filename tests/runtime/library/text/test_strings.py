import pytest

from pyport import UnsupportedError
from tests.octave_cases import assert_same_as_octave, in_pyport
from tests.text_cases import drawn, listed, shown, word

EDGES = r"""
char(65.5) ## char([]) ## char(NaN) ## char({}) ## char({''}) ## char('a', [], 66)
char({'a', {'b'}}) ## char(@sin) ## char(@(x) x + 1) ## char(inline('x + 1'))
strvcat('a', '', 'bc') ## cellstr([]) ## strcat() ## strcat('a', 66) ## strcat({'a'}, {})
strcat({'a', 'b'}, {'a'; 'b'}) ## strcat("a\t", 'b') ## strcmp(1, 1) ## strcmp('', [])
strcmp({'a', 1}, 'a') ## strcmp({'a', 'b'}, {'a'; 'b'}) ## strcmp({}, 'a')
strcmp({'a'}, ['a'; 'b']) ## strcmp({'a', 'b'}, ['a'; 'b']) ## strcmp({blanks(0)}, sprintf(''))
strncmp('a', 'b', 0) ## strcmpi('É', 'é') ## startsWith('ab', 'a')
endsWith({'ab', 'c'}, {'b', 'x'}) ## strrep('aaa', 'aa', 'b', 'overlaps', false)
strrep(1, 'a', 'b') ## strfind('中a', 'a') ## strsplit("a\nb", '\n')
strsplit('a::b:c', {':', '::'}, 'CollapseDelimiters', false) ## strsplit(1)
strjoin({'a', 'b'}, '\n') ## strjoin({}) ## strjoin({'a', 'b', 'c'}, {'1', '2'}) ## strjoin({1})
strtrim([0 'a ']) ## strtrim(1) ## deblank(['a' 0]) ## deblank([]) ## upper('aé1') ## upper({1})
lower(65) ## blanks(0) ## blanks(2) ## blanks(-1) ## newline ## isspace(['a ' 0 9 11])
isletter('aé中1') ## isspace('　') ## isdigit('a1') ## isalnum('a1.') ## ispunct('a.+')
isupper('AÉa') ## islower({'aA'}) ## isspace(32) ## ischar('a') ## ischar({'a'}) ## iscellstr({})
iscellstr({1}) ## isstring('a') ## validatestring('APP', {'applesauce', 'apple'})
validatestring('a', {'ab', 'ac'}) ## validatestring('x', {'a'}) ## regexprep('a', 'a', '\n\\\$1\q')
regexprep('a', 'a', "\\n") ## regexprep('ab', {'a', 'b'}, {'b', 'c'})
regexprep('abc', '(a)(x)?', '$2-$1$0') ## regexprep("a\nb", '^b', 'x', 'lineanchors')
regexprep('中a', '.', 'x') ## regexprep('a1', '[[:alpha:]]', '') ## regexp('a b', 'a\b')
regexp('a b', "a\\b") ## regexp('中a', 'a') ## regexp('a1 b2', '(?<n>[a-z])(?<d>\d)', 'names')
regexp('a1', '(?<n>[a-z])', 'names') ## regexpi('A', 'a') ## regexp('1', '(?<n>[a-z])', 'names')
regexp({'a', 'b'}, 'a', 'match') ## regexp('ab b', '\<b\>') ## fullfile('a/', '/b//c/')
fullfile('', 'a', '') ## fullfile() ## fullfile('a', {'b', 'c'}) ## filesep
"""
CHECKS = """
mustBeMember('a', {'a', 'b'}) ## mustBeMember('c', {'a'}) ## mustBeMember(3, [1 2])
mustBeMember(1, 1:2) ## mustBePositive([1 0]) ## mustBePositive(1) ## mustBeNegative(0)
mustBeNonnegative(0) ## mustBeNonpositive(1) ## mustBeNonzero(0) ## mustBeNonNan(NaN)
mustBeFinite(Inf) ## mustBeInteger(1.5) ## mustBeInteger(2) ## mustBeNonempty([])
mustBeNonempty(1) ## mustBeNumeric('a') ## mustBeNumeric(1)
"""


def random_calls(chance):
    a, b, short = word(chance), word(chance), word(chance, longest=2)
    some = chance.choice([a, a, f"{{{a}, {b}}}"])
    block = chance.choice([some, f"char({a}, {b})"])
    count = chance.randint(1, 3)
    calls = [f"{name}({block})" for name in ("strtrim", "deblank", "upper", "cellstr", "isspace")]
    calls += [f"{name}({some}, {short})" for name in ("strcmp", "strcmpi", "strfind", "char")]
    calls += [f"{name}({some}, {short}, {count})" for name in ("strncmp", "strncmpi")]
    calls += [f"strcat({block}, {short}, {b})", f"strrep({some}, {short}, {b})"]
    calls += [f"strsplit({a}, {short})", f"strsplit({a}, {short}, false)", f"strsplit({a})"]
    calls += [f"strjoin({{{a}, {b}}}, {short})"]
    calls += [f"strjust(char({a}, {b}), '{side}')" for side in ("left", "center", "right")]
    pairs = [f"[p, q] = strtok({some}, {short}); bits(p, q)"]
    pairs += [f"[p, q, r] = fileparts({word(chance, 'a./')}); bits(p, q, r)"]
    return chance.choice([f"bits({call})" for call in calls] + pairs)


def random_search(chance):
    atoms = [
        "a",
        "b+",
        r"\w",
        r"\s*",
        "[^,]+",
        ",?",
        ".",
        "a|b",
        "^",
        "$",
        "a*?",
        "(?=b)",
        "A{1,2}",
    ]
    pattern = "".join(chance.choices(atoms, k=chance.randint(1, 3)))
    pattern += chance.choice(["", "", r"(?<n>\w)", r"([ab]+)(.)"]) if "|" not in pattern else ""
    subject = word(chance, longest=10)
    options = chance.choice(["", ", 'once'", ", 'ignorecase'"])
    return (
        f"[a, b, c, d, e, f, g] = regexp({subject}, '{pattern}'{options});\n"
        f"bits(a, b, c, d, e, f, g, regexprep({subject}, '{pattern}', '<$1>'{options}))"
    )


def test_edge_cases_equal_octave(octave_program):
    assert_same_as_octave(octave_program, shown(EDGES) + listed(CHECKS))


def test_random_calls_equal_octave(octave_program):
    assert_same_as_octave(octave_program, drawn(random_calls, 200))


def test_random_searches_equal_octave(octave_program):
    assert_same_as_octave(octave_program, drawn(random_search, 60))


@pytest.mark.parametrize(
    "call",
    [
        "char(300)",
        "blanks(1e12)",
        "regexp('ab', '(x)?(a)', 'tokens')",
        "regexprep('ab', '(x)|(b)', '$2')",
        "regexp('a', '\\pL')",
        "regexp('a', 'a', 'emptymatch')",
        "strsplit('a', ',', 'DelimiterType', 'RegularExpression')",
    ],
)
def test_what_cannot_be_matched_is_refused(call):
    with pytest.raises(UnsupportedError):
        in_pyport(call)
