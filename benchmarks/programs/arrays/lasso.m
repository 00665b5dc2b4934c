% Soft thresholding for the lasso, 200 rows of 500 features
tic
A = sin((1:200)' * (1:500) / 3) / 30; b = cos((1:200)'); x = zeros(500, 1);
for k = 1:500
  r = A * x - b;
  z = x - 0.5 * (A' * r);
  x = sign(z) .* max(abs(z) - 0.001, 0);
  f = 0.5 * norm(r)^2 + 0.002 * norm(x, 1);
end
fprintf('%.17g\n', f);
fprintf('seconds %g\n', toc);
