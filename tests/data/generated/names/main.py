"""main.m, translated by pyport. Subscripts start at 1, and * is MATLAB's."""

from pyport.prelude import (
    by_name, colon, feval, fprintf, handle, horzcat, inline, run_as_main, script,
)

from cost import cost
from ends import ends
from tally import tally

never_defined = by_name("never_defined")


@script
def main():
    global CALLS
    beta = 0.5
    eps = 1e-3
    lambda_ = 2
    min = 4
    in_ = 1
    is_ = 2
    None_ = 3
    fprintf("%g ", beta, eps, lambda_, min, in_, is_, None_, cost(3), cost(3, 2))
    fprintf("\n")
    f = lambda x: x ** 2
    for k in colon(1, 3):
        f = lambda x: f(x) + k * x
    k = 100
    fprintf("%g %g %g\n", f(2), feval("cost", 2), feval(handle(cost), 2, 1))
    g = inline("y-2*x")
    fprintf("%g\n", g(1, 10))
    if beta > 1:
        never_defined(beta)
    CALLS = 0
    tally()
    tally()
    lo, hi = ends(horzcat(3, 9, 1))
    _, top = ends(horzcat(5, 6))
    fprintf("%d %g %g %g\n", CALLS, lo, hi, top)


if __name__ == "__main__":
    run_as_main(main)

# Lines in main.m, for error messages (6a564fee):
# 17=1 18=1 19=1 20=1 21=1 22=1 23=1 25=2 29=7 32=9
# 34=10 35=12 36=12 37=12 39=13
