function x = descent_solver(n)
% Steepest descent with exact steps, on a quadratic.
A = hilb(n) + 0.01 * eye(n);
b = ones(n, 1);
x = zeros(n, 1);
for k = 1:300
    g = A * x - b;
    if norm(g) < 1e-12, break, end
    x = x - (g' * g) / (g' * A * g) * g;
end
end
