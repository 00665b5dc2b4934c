function g = gfun(x)
g = [2*(x(1) - 1) + x(2), 8*x(2) + x(1)]';
