"""main.m, translated by pyport. Subscripts start at 1, and * is MATLAB's."""

from pyport.prelude import (
    clc, clear, close, colon, end, find, format, fprintf, horzcat, matrix, max, run_as_main, script,
    size, vertcat,
)

from spoil import spoil


@script
def main():
    clear()
    clc()
    close("all")
    format("long")
    T = None  # made by its first assignment
    r = None  # made by its first assignment
    for k in colon(1, 3):
        T[k, :] = horzcat(k, k ** 2, 1 / k)
        r[2 * k] = k
    U = T
    U[1, 1] = -1
    fprintf("%.17g ", T[1, 1], U[1, 1], size(T), r, T[end, end], T[5], T[:, 2], T[colon(end, -1, 1), 1])
    fprintf("\n")
    path = matrix()
    x = vertcat(1, 2)
    for k in colon(1, 3):
        x = x / 3
        path = horzcat(path, x)
    del path[:, 2]
    fprintf("%.17g ", path, size(path))
    fprintf("\n")
    for column in matrix([1, 2], [3, 4]):
        fprintf("%g|", column)
    fprintf("\n")
    z = horzcat(4, -1, 7, -3)
    z[z < 0] = 0
    top, at = max(z)
    fprintf("%g ", z, top, at, find(z), k)
    fprintf("\n")
    y = spoil(z)
    fprintf("%g %g\n", z[1], y[1])


if __name__ == "__main__":
    run_as_main(main)

# Lines in main.m, for error messages (78e33616):
# 13=1 14=1 15=1 19=3 22=7 23=7 25=8 27=9 29=10 30=10
# 33=12 35=13 36=13 38=14 39=14 41=15 43=16
