% Projected gradient steps on a box, with masks, in 5,000 variables
tic
n = 5000; c = 2 * sin((1:n)'); x = zeros(n, 1);
for k = 1:500
  x = x - 0.1 * (x - c);
  x(x > 1) = 1; x(x < -1) = -1;
  free = abs(x) < 1 & c ~= 0;
  gap = norm(x(free) - c(free));
end
fprintf('%.17g %d\n', gap, sum(free));
fprintf('seconds %g\n', toc);
