"""main.m, translated by pyport. Subscripts start at 1, and * is MATLAB's."""

from pyport.prelude import end, fprintf, inline, run_as_main, script

from golds import golds
from qmin import qmin


@script
def main():
    f = inline("s^2-sin(s)")
    s, phis, k, G, E = golds(f, 0, 1, 1e-4, 1e-5)
    fprintf("%.17g ", s, phis, k, G[end, :], E)
    fprintf("\n")
    s, phis, k, ds, dphi, S = qmin(f, 0, 1, 1e-4, 1e-6)
    fprintf("%.17g ", s, phis, k, ds, dphi, S)
    fprintf("\n")


if __name__ == "__main__":
    run_as_main(main)

# Lines in main.m, for error messages (a046b9d5):
# 11=1 14=3 17=5
