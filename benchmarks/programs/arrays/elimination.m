% Gaussian elimination and back substitution by rows, at order 120
tic
n = 120; A = sin((1:n)' * (1:n)) + n * eye(n); b = ones(n, 1); x = zeros(n, 1);
for k = 1:n-1
  for i = k+1:n
    m = A(i, k) / A(k, k);
    A(i, k:n) = A(i, k:n) - m * A(k, k:n);
    b(i) = b(i) - m * b(k);
  end
end
for i = n:-1:1
  x(i) = (b(i) - A(i, i+1:n) * x(i+1:n, 1)) / A(i, i);
end
fprintf('%.17g\n', x(1));
fprintf('seconds %g\n', toc);
