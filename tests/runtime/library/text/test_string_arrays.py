"""The expected values are model-written, from MATLAB's documented behaviour."""

import pytest

from pyport import MatlabError, UnsupportedError
from pyport.matlab.exact.program import Program
from pyport.runtime.calls.exchange import to_python
from pyport.runtime.values import class_of, is_text, shape

# Each side must have the same class, shape and entries.
SAME = r'''
"k = " + 3 ## "k = 3"
1 + 2 + "a" + pi + true ## "3a3.1416true"
"x" + (1:2) + ["a"; "b"] ## ["x1a" "x2a"; "x1b" "x2b"]
["a" 'bc' 1.5] ## ["a" "bc" "1.5"]
["a" "b"]' ## ["a"; "b"]
[[], "a"] ## "a"
["ab" "c"] == "c" ## [false true]
"abc" ~= 'abd' ## true
"a" < "b" ## true
[numel("abc") length(["a" "b"]) isempty("") strlength("αβ")] ## [1 2 0 2]
[ischar("a") isstring("a") iscell("a") isnumeric("a")] ## [false true false false]
strlength("a\n") ## 3
"say ""hi""" ## string('say "hi"')
char("ab") ## 'ab'
char(["a" "bc"]) ## ['a '; 'bc']
cellstr("a ") ## {'a '}
string({'a', 2}) ## ["a" "2"]
double(["1.5" "2"]) ## [1.5 2]
str2double("1e3") ## 1000
strings(1, 2) ## ["" ""]
sprintf("%s-%s|", ["a" "b" "c" "d"]) ## "a-b|c-d|"
sprintf('%4s|', "αβ") ## '  αβ|'
upper(["a" "b"]) ## ["A" "B"]
strrep('aba', "a", 'c') ## "cbc"
strcat('a ', "b") ## "a b"
strsplit("a b") ## ["a" "b"]
strjoin(["a" "b"], ", ") ## "a, b"
regexp("a1b22", "\d+", "match") ## ["1" "22"]
strcmp(["a" "b"], 'b') ## [false true]
isequal("a", 'a') ## true
isequal("a", 97) ## false
ismember("b", ["a" "b"]) ## true
sort(["b" "a"]) ## ["a" "b"]
unique(["b" "a" "b"]) ## ["a" "b"]
repmat("a", 2, 1) ## ["a"; "a"]
fliplr(["ab" "c"]) ## ["c" "ab"]
contains(["abc" "x"], ["B" "q"], IgnoreCase=true) ## [true false]
startsWith("abc", "ab") && endsWith("abc", "c") ## true
count("banana", "a") ## 3
split("a,b", ",") ## ["a"; "b"]
split(["a b"; "c d"]) ## ["a" "b"; "c" "d"]
split('a b') ## {'a'; 'b'}
splitlines("a" + newline + "b") ## ["a"; "b"]
join(["a" "b"; "c" "d"], "-") ## ["a-b"; "c-d"]
join(["a"; "b"]) ## "a b"
join(["a" "b" "c"], ["+" "="]) ## "a+b=c"
compose("%d:%s", [1; 2], ["a"; "b"]) ## ["1:a"; "2:b"]
compose("x%d", 1:2) ## ["x1" "x2"]
compose('%.1f', 2) ## {'2.0'}
compose("a\tb") ## "a" + char(9) + "b"
replace("a-b_c", ["-" "_"], " ") ## "a b c"
erase('a-b', '-') ## 'ab'
append('a ', "b") ## "a b"
pad(["a" "bcd"]) ## ["a  " "bcd"]
pad("7", 3, "left", "0") ## "007"
strip("  a ") ## "a"
reverse("ab") ## "ba"
extractBefore("k=v", "=") + extractAfter("abc", 2) ## "kc"
extractBetween("f(x) g(y)", "(", ")") ## ["x"; "y"]
insertAfter("a,b,c", ",", " ") ## "a, b, c"
arrayfun(@strlength, ["a" "bb"]) ## [1 2]
getfield(struct("a", ["x" "y"]), "a") ## ["x" "y"]
feval("numel", "abc") ## 1
norm([1 -2], "inf") ## 2
eval("""a"" + 1") ## "a1"
'''


def variables(code):
    return Program(None, code=code, dialect="matlab", plots=False).run()


def facts(value):
    plain = "".join(chr(int(x)) for x in value.data) if is_text(value) else to_python(value)
    return class_of(value), shape(value), plain.tolist() if hasattr(plain, "tolist") else plain


@pytest.mark.parametrize("case", SAME.strip().splitlines())
def test_expressions(case):
    found = variables("ours = {}; right = {};".format(*case.split(" ## ")))
    assert facts(found["ours"]) == facts(found["right"])


def test_subscripts_grow_delete_and_copy():
    found = variables("""
        s = ["a" "b"]; kept = s; s(end + 1) = 'cd'; s(1) = []; s(4) = 7; t(2) = "x";
        first = s{2}(1); gap = s(3) == s(3); n = [1 2]; n(2) = "5"; seen = "";
        for each = kept, seen = seen + each + ";"; end
        switch "b", case {"a", "b"}, taken = true; end
    """)
    assert (found["s"].data, found["kept"].data) == (["b", "cd", None, "7"], ["a", "b"])
    assert (found["t"].data, found["seen"].data) == ([None, "x"], ["a;b;"])
    assert [facts(found[name])[2] for name in ("first", "gap", "n", "taken")] == [
        "c",
        False,
        [1, 5],
        True,
    ]


@pytest.mark.parametrize(
    ("code", "kind", "message"),
    [
        ('"a" - 1', MatlabError, "minus is not defined for a 1x1 string"),
        ('"a" == 97', MatlabError, "eq is not defined"),
        ('if "a", end', MatlabError, "logical is not defined"),
        ('sqrt("4")', MatlabError, "string"),
        ('sum("ab")', UnsupportedError, "sum: a 1x1 string"),
        ('s = "ab"; s(2)', MatlabError, "out of bound"),
        ('["a" "b"] + ["a" "b" "c"]', MatlabError, "do not agree"),
        ('pad("a", 1e9)', UnsupportedError, "past the limit"),
        ('s = "ab"; while true, s = s + s; end', UnsupportedError, "past the limit"),
    ],
)
def test_a_string_never_passes_for_its_codes(code, kind, message):
    with pytest.raises(kind, match=message):
        variables(code)
