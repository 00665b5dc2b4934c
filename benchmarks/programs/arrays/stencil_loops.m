% The same stencil entry by entry, on a 40 x 40 grid
tic
n = 40; u = zeros(n); u(1, :) = 1;
for k = 1:20
  for i = 2:n-1
    for j = 2:n-1
      u(i, j) = (u(i-1, j) + u(i+1, j) + u(i, j-1) + u(i, j+1)) / 4;
    end
  end
end
fprintf('%.17g\n', u(5, 20));
fprintf('seconds %g\n', toc);
