function [x, k] = descend(fun, gfun, x, tol)
% Each step is found by golden section.
k = 0;
g = feval(gfun, x);
while norm(g) > tol & k < 100   % not there yet
    t = golds(@(t) feval(fun, x - t*g), 0, 1, 1e-6, 1e-8);
    x = x - t*g;
    g = feval(gfun, x);
    k = k + 1;
end
