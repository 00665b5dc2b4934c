"""main.m, translated by pyport. Subscripts start at 1, and * is MATLAB's."""

from pyport.prelude import (
    _string, by_name, colon, disp, fprintf, horzcat, numel, run_as_main, script,
)

tools__label = by_name("tools.label")

__dialect__ = "strings"


@script
def main():
    names = horzcat(_string("golden"), _string("newton"))
    for k in colon(1, numel(names)):
        disp(tools__label(names[k], k))
    fprintf(_string("%d\n"), 0.5)


if __name__ == "__main__":
    run_as_main(main)

# Lines in main.m, for error messages (95d904e7):
# 14=1 17=5
