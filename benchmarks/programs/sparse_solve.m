function first = sparse_solve(n)
% Make a tridiagonal system, and solve it once.
e = ones(n, 1);
x = spdiags([-e, 2.5 * e, -e], -1:1, n, n) \ e;
first = x(1);
end
