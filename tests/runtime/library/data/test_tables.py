import pytest

from pyport import MatlabError

TABLE = "k = [1; 2; 3]; f = [0.5; 0.125; 4]; name = {'a'; 'b'; 'c'}; T = table(k, f, name);\n"


def test_a_table_is_laid_out_as_in_matlab(run):
    source = """disp(table([5; 12], [476610; NaN], [true; false], {'ab'; 'c'}, ...
        'VariableNames', {'Dimension', 'c', 'ok', 'who'}, 'RowNames', {'one', 'two'}))"""
    assert run(source).split("\n") == [
        "           Dimension        c          ok       who  ",
        "           _________    __________    _____    ______",
        "",
        "    one        5        4.7661e+05    true     {'ab'}",
        "    two       12               NaN    false    {'c' }",
        "",
        "",
    ]


@pytest.mark.parametrize(
    ("source", "names"),
    [
        ("U = table(k, f, 'VariableNames', {'a', 'b c'});", "a|b c|"),
        ("U = table(k, 2 * k, f);", "k|Var2|f|"),
        ("lambda = 1; U = table(lambda, pi);", "lambda|Var2|"),
        ("X = [k f]; U = array2table(X);", "X1|X2|"),
        ("U = cell2table({1, 'a'});", "Var1|Var2|"),
        ("g = @(p, q) table(q, p); U = g(1, 2);", "q|p|"),
        ("U = table; for i = 1:2, U = [U; table(i, i^2)]; end", "i|Var2|"),
        ("U = T; U.f = []; U.g = k; U.Properties.VariableNames{1} = 'n';", "n|name|g|"),
        ("U = [T(:, 'f'), addvars(T(:, 1), name, 'Before', 1)];", "f|name|k|"),
        ("U = struct2table(struct('a', {1; 2}, 'b', 3));", "a|b|"),
    ],
)
def test_where_variables_get_their_names(run, source, names):
    assert run(f"{TABLE}{source}\nfprintf('%s|', U.Properties.VariableNames{{:}})") == names


@pytest.mark.parametrize(
    ("source", "numbers"),
    [
        ("x = T.f(end);", "4"),
        ("x = T{T.k > 1, {'f', 'k'}};", "[0.125 2;4 3]"),
        ("x = [size(T(2:end, :)), height(T), width(T)];", "[2 3 3 3]"),
        ("U = T; U.f(2) = 7; x = [T.f(2), U.f(2)];", "[0.125 7]"),
        ("T(end + 1, :) = {4, 8, 'd'}; T{1, 'f'} = 0; x = T.f';", "[0 0.125 4 8]"),
        ("T(2, :) = []; x = T.k';", "[1 3]"),
        ("T = [T; {4, 8, 'd'}]; x = T.f(4);", "8"),
        ("S = sortrows(T, 'f', 'descend'); x = S.k';", "[3 1 2]"),
        ("T.Properties.RowNames = name; x = T{'b', 2};", "0.125"),
        ("x = table2array(tail(T(:, 1:2), 1));", "[3 4]"),
        ("save t T; s = load('t'); x = isequal(s.T, T);", "true"),
    ],
)
def test_subscripts_and_changes(run, source, numbers):
    assert run(f"{TABLE}{source}\ndisp(mat2str(x))") == f"{numbers}\n"


def test_strings_as_variables_and_as_names(run, tmp_path):
    source = """T = table(["x0"; "x10"], [1; 3], 'VariableNames', ["at", "f"]);
        T = [T; table("Mean", mean(T.f), VariableNames=T.Properties.VariableNames)];
        T(end + 1, :) = {"last", 0}; T = sortrows(T(T.at ~= "x0", ["at", "f"]), "at");
        disp(T); writetable(T, "t.csv"); save t T; load t; disp(class(T.("at")))"""
    assert run(source).split() == [
        *("at", "f", "______", "_"),
        *('"Mean"', "2", '"last"', "0", '"x10"', "3", "string"),
    ]
    assert (tmp_path / "t.csv").read_text() == "at,f\nMean,2\nlast,0\nx10,3\n"


def test_an_echo_gives_the_size(run):
    assert run("k = 1; T = table(k)") == "T =\n\n  1×1 table\n\n    k\n    _\n\n    1\n\n"


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("table(k, [1; 2])", "same number of rows, not 3, 2"),
        ("T.g", "no variable named 'g': it has k, f, name"),
        ("T(4, :)", "row 4 is out of bound"),
        ("T(1)", "two subscripts"),
        ("T + 1", "use T.name"),
        ("[T; table(k)]", "same variables"),
        ("T.g = [1; 2]", "has 3 rows"),
        ("U = [table(k), table(f)]", "two calls of table"),
    ],
)
def test_a_misuse_names_its_cause(run, source, cause):
    with pytest.raises(MatlabError, match=cause):
        run(TABLE + source)
