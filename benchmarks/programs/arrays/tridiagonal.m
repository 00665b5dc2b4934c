% A sparse tridiagonal system of order 100,000: ten matrices, each solved once
n = 100000; e = ones(n, 1); x = sin((1:n)');
for k = 1:10
  A{k} = spdiags([-e, (2 + k / 10) * e, -e], -1:1, n, n);
end
tic
for k = 1:10
  x = A{k} \ x;
end
fprintf('%.10g\n', x(50));
fprintf('seconds %g\n', toc);
