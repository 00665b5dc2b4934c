% Conjugate gradients on the sparse Laplacian of a 100 x 100 grid
A = gallery('poisson', 100); r = ones(10000, 1); x = 0 * r; p = r;
tic
for k = 1:300
  Ap = A * p; rr = r' * r; t = rr / (p' * Ap);
  x = x + t * p; r = r - t * Ap;
  if norm(r) < 1e-12, break, end
  p = r + (r' * r) / rr * p;
end
fprintf('%.17g\n', x(1));
fprintf('seconds %g\n', toc);
