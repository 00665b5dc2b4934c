"""main.m, translated by pyport. Subscripts start at 1, and * is MATLAB's."""

from pyport.prelude import (
    colon, disp, exp, fix, fprintf, horzcat, matrix, mod, numel, power, rdivide, rem, round,
    run_as_main, script, times,
)


@script
def main():
    a = 2
    b = 3
    v = horzcat(1, -2)
    w = horzcat(1 - 2)
    A = matrix([1, 2], [3, 4])
    fprintf("%g ", -2 ** 2, (2 ** 3) ** 2, 2 ** -1, a * -b ** 2, (not a) == b, (a < b) | 0, (1 < 2) & (3 > 2))
    fprintf("\n")
    fprintf("%g ", v, w, horzcat(a, 1), horzcat(v.T, v.T), rdivide(1, v), power(2, v), times(2, v), (A ** 2).T, power(A, 2).T)
    fprintf("\n")
    fprintf("%g ", colon(1, a + 1), colon(5, -2, 0), numel(colon(3, 1)), colon(0, 0.25, 1), 1e-4, 1e3)
    fprintf("\n")
    fprintf("%g ", 1 / 0, -1 / 0, 0 / 0, exp(1000), 10 ** 400, mod(-1, 3), rem(-1, 3), round(2.5), fix(-2.7))
    fprintf("\n")
    # the rest of this line is ignored
    total = 1 + 2
    # total = 0;
    fprintf("%d it's 100%%\n", total)
    if horzcat(1, 1, 0):
        disp("all")
    else:
        disp("not all")
    if matrix():
        disp("empty is true")
    else:
        disp("empty is false")


if __name__ == "__main__":
    run_as_main(main)

# Lines in main.m, for error messages (15bacace):
# 11=1 12=1 13=1 14=1 15=1 17=2 19=3 21=4 23=5 25=6
# 27=11 29=12 30=12 31=12 33=13 34=13 35=13
