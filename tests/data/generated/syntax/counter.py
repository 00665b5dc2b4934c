"""counter.m, translated by pyport. Subscripts start at 1, and * is MATLAB's."""

from pyport.prelude import function, isempty, persistent, run_as_main


@function
def counter():
    global calls
    count = persistent()
    if isempty(count):
        count = 0
    count = count + 1
    calls = calls + 1
    n = count
    return n


if __name__ == "__main__":
    run_as_main(counter)

# Lines in counter.m, for error messages (a1a23d53):
# 7=1 9=2 10=4 11=4
