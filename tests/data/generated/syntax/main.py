"""main.m, translated by pyport. Subscripts start at 1, and * is MATLAB's."""

from pyport.prelude import (
    MatlabError, any, by_name, cells, colon, disp, echo, end, error, eval, format, fprintf, handle,
    horzcat, matches, matrix, max, mldivide, power, rdivide, run_as_main, script, sin, sum,
    unsupported, vertcat,
)

from counter import counter
from scaled import scaled

missing_function = by_name("missing_function")


@script
def main():
    global calls
    # Each construct that has a spelling of its own in the translation.
    calls = 0
    lambda_ = matrix([1, 2], [3, 4])
    v = horzcat(lambda_[:, end].T, colon(1, 2, 5))
    del v[2]
    c = cells([v, "text", handle(sin), handle(lambda x: rdivide(power(x, 2), 2), "@(x) x .^ 2 ./ 2")])
    s = None  # made by its first assignment
    s.total = sum(c.contents[4](v))
    name = "part"
    s.field[name][2].x = mldivide(lambda_, vertcat(1, 1))
    _, where = max(v)
    _subject = c.contents[2]
    if matches(_subject, cells(["a", "text"])):
        fprintf("%s\t%d\n", c.contents[2], where)
    else:
        disp("never")
    try:
        error("my:id", "stopped at %d", counter() + counter())
    except MatlabError as problem:
        disp(problem.message)
    if not any(v < 0) and calls != 2:
        missing_function(v)
        z = unsupported("3i: complex numbers are not supported", "main.m", 25, "z = 3i;")
    for column in lambda_:
        echo(column.T)
    eval("w = feval(c{3}, 0) + s.part(2).x(1)")
    format("long")
    echo(s.total / 7)
    disp(scaled(2, 3, 4))


if __name__ == "__main__":
    run_as_main(main)

# Lines in main.m, for error messages (516e83e8):
# 19=3 25=8 34=18 38=23 41=27 43=30
