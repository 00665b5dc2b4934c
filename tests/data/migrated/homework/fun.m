function f = fun(x)
f = (x(1) - 1)^2 + 4*x(2)^2 + x(1)*x(2);
