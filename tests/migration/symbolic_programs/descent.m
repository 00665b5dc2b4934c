% Steepest descent with an exact step, Newton's method, and Armijo's rule on handles.
syms x1 x2 t
f = 0.5*x1^2 + 2*x2^2 - x1*x2 - x1;
g = gradient(f)
xk = [2; 1];
path = [];
for k = 1:3
    d = -subs(g, [x1; x2], xk);
    phi = subs(f, [x1; x2], xk + t*d);
    step = solve(diff(phi));
    if step == 0, break; end
    xk = xk + step*d;
    path = [path; double(xk')];
    fprintf('%d: f = %.6f, |g| = %.3e\n', k, subs(f, {x1, x2}, {xk(1), xk(2)}), norm(d));
end
disp(vpa(xk, 20))

r = 100*(x2 - x1^2)^2 + (1 - x1)^2 + 0.1*exp(x1);
H = hessian(r, [x1 x2]);
J = jacobian(r);
p = [-1.2 1];
for k = 1:4
    p = p - (double(subs(H, [x1 x2], p)) \ double(subs(J, [x1 x2], p))')';
    values(k) = double(subs(r, [x1 x2], p));
end

value = matlabFunction(r, 'Vars', {[x1; x2]})
slope = matlabFunction(J.', 'Vars', {[x1; x2]});
q = [0.3; 0.4];
a = 1;
while value(q - a*slope(q)) > value(q) - 0.1*a*(slope(q)'*slope(q))
    a = a/2;
end
fcontour(r, [-2 2 -1 3]); hold on; plot(path(:, 1), path(:, 2));

x1 = 0.5; x2 = -0.25;
at = eval(g)
