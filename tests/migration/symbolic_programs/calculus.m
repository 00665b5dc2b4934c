% One variable: symbolic functions, series, integrals, and a handle that serves both kinds.
syms f(x) y
f(x) = x^3 - 2*x - 5;
df = diff(f)
root = 2;
while abs(f(root)) > 1e-9
    root = root - f(root)/df(root);
end
fprintf('the root of %s is %.10f\n', f(x), double(root));
table_of = double(f([0 0.5 1]))

both = @(v) v.^2 .* sin(v) + 1;
slope = diff(both(x));
samples = both(0:0.5:2);
line = inline(slope);
curvature = diff(line(x), x);
fplot(slope, [0 2]);

series = taylor(exp(x), x, 0, 'Order', 4)
area = int(x*exp(-x), 0, Inf) + int(sin(pi*x), x, 0, 1/2)
edge = limit((1 - cos(x))/x^2, x, 0)
total = symsum(1/2^y, y, 0, 10)
kink = subs(diff(abs(x - 1)^3), x, -0.5)
zeros_of = solve(x^2*(x^2 - 2))
pair = solve(x^2 - 5*x + 6 == 0, x)
fixed = vpasolve(cos(x) == x, x)
disp(['expanded: ' char(expand((x + 1)^2))]);
disp(latex(simplify((x^2 - 1)/(x - 1))));
c = sym2poly(collect((x + 2)*(x - 1/3)));
parts = factor(x^3 - x);
plane = taylor(exp(x)*cos(y), [x y], [0 0], 'Order', 3);
digits(25); disp(vpa(sqrt(sym(2))));
on_grid = double(subs(x^2 + 1, x, 0:3)) + double(feval(f, 1));
flat = subs(diff(3*x), 7);
display(eig([2 1; 1 3]))

% Exact iterates that would swell in SymPy.
f(x) = exp(-x)*(x^2 + 3*x) - 1; df = diff(f); root = 1;
for k = 1:8
    root = root - f(root)/df(root);
end
