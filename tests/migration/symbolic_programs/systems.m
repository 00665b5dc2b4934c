% Matrices of symbols, and the conditions of Karush, Kuhn and Tucker.
n = 3;
x = sym('x', [n 1]);
Q = [4 1 0; 1 3 1; 0 1 2];
f = x'*Q*x/2 - sum(x) + norm(x - 1)^2;
for k = 1:n
    g(k) = diff(f, x(k));
end
H = jacobian(g, x);
best = -H \ subs(g, x, zeros(n, 1)).'
minors = sym(zeros(1, n));
for k = 1:n
    minors(k) = det(H(1:k, 1:k));
end
if all(minors > 0), disp('convex'); end
A = [x(1) 1; 2 x(2)];
B = inv(A) * A(:, end) + [x(3); 0] .* x(1:2);
C = [A, B; 1 2 3] .^ 2;
[m, at] = max(subs(g, x, [1; 2; 3]));
spectrum = eig(sym([2 1; 1 2]))
fprintf('%d by %d\n', size(C, 1), numel(B));

syms u v lambda real
L = (u - 2)^2 + (v - 1)^2 + lambda*(u + v - 1);
kkt = [gradient(L, [u v]) == 0; lambda*(u + v - 1) == 0; u + v <= 1; lambda >= 0];
s = solve(kkt, [u v lambda]);
fprintf('%g %g %g\n', s.u, s.v, s.lambda);
[p, q] = solve(u^2 + v^2 == 2, u == v, u, v)
h(u, v) = u^2*exp(v);
steep = descend(h, [1 0])

function point = descend(f, point)
    for k = 1:2
        point = point - 0.1*eval(subs(jacobian(f), argnames(f), point));
    end
end
