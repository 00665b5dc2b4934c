function [f, g] = valley(x)
% The extended Rosenbrock function and its gradient.
n = length(x);
a = x(2:n) - x(1:n-1).^2;
b = 1 - x(1:n-1);
f = 100 * (a' * a) + b' * b;
if nargout > 1
    g = [-400 * x(1:n-1) .* a - 2 * b; 0] + [0; 200 * a];
end
end
