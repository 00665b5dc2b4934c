% Gauss-Seidel sweeps by slices, at order 100
tic
n = 100; A = cos((1:n)' * (1:n)) + n * eye(n); b = ones(n, 1); x = zeros(n, 1);
for k = 1:50
  for i = 1:n
    x(i) = (b(i) - A(i, 1:i-1) * x(1:i-1) - A(i, i+1:n) * x(i+1:n)) / A(i, i);
  end
end
fprintf('%.17g\n', x(1));
fprintf('seconds %g\n', toc);
