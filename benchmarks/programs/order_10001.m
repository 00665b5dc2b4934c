% Make a full matrix of order 10,001, and multiply by it.
n = 10001;
A = 2 * eye(n) - diag(ones(n - 1, 1), 1) - diag(ones(n - 1, 1), -1);
x = sin((1:n)');
for k = 1:10
    x = A * x;
end
fprintf('%.17g\n', x(1));
