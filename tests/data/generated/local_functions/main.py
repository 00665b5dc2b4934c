"""main.m, translated by pyport. Subscripts start at 1, and * is MATLAB's."""

from pyport.prelude import (
    MatlabError, cells, colon, disp, error, exp, fprintf, function, matches, numel, run_as_main,
    script,
)


@script
def main():
    rules = cells(["halve", "third"])
    options = None  # made by its first assignment
    options.tol = 1e-6
    options.f = lambda t: exp(t) - 3 * t
    for i in colon(1, numel(rules)):
        t, n = shrink(options, 0, 2, rules.contents[i])
        fprintf("%-6s %3d %.17g\n", rules.contents[i], n, t)
    try:
        shrink(options, 0, 2, "other")
    except MatlabError as problem:
        disp(problem.message)


@function
def shrink(options, a, b, rule):
    if matches(rule, "halve"):
        share = 0.49
    elif matches(rule, cells(["third", "thirds"])):
        share = 1 / 3
    else:
        error("no rule named %s", rule)
    n = 0
    while b - a > options.tol:
        p = a + share * (b - a)
        q = b - share * (b - a)
        if options.f(p) < options.f(q):
            b = q
        else:
            if options.f(p) > options.f(q):
                a = p
            else:
                a = p
                b = q
        n = n + 1
    t = (a + b) / 2
    return t, n


if __name__ == "__main__":
    run_as_main(main)

# Lines in main.m, for error messages (8e1e4e0d):
# 11=1 13=1 14=1 18=6 25=12 26=14 32=21 35=23 39=26 43=29
# 44=32 45=34
