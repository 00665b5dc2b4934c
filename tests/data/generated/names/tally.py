"""tally.m, translated by pyport. Subscripts start at 1, and * is MATLAB's."""

from pyport.prelude import function, run_as_main


@function
def tally():
    global CALLS
    CALLS = CALLS + 1


if __name__ == "__main__":
    run_as_main(tally)

# Lines in tally.m, for error messages (df3ba786):
# 7=1
