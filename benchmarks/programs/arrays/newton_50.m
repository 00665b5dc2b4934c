% Newton's method in 50 variables, with a full Hessian
tic
n = 50; Q = sin((1:n)' * (1:n)); Q = Q' * Q + eye(n);
for start = 1:10
  x = start * ones(n, 1) / 10;
  for k = 1:10
    x = x - (Q + diag(exp(x))) \ (Q * x + exp(x));
  end
end
fprintf('%.17g\n', x(1));
fprintf('seconds %g\n', toc);
