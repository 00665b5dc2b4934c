% Jacobi's five-point stencil on a 100 x 100 grid
tic
u = zeros(100); u(1, :) = 1;
for k = 1:1000
  u(2:end-1, 2:end-1) = (u(1:end-2, 2:end-1) + u(3:end, 2:end-1) + u(2:end-1, 1:end-2) + u(2:end-1, 3:end)) / 4;
end
fprintf('%.17g\n', u(10, 50));
fprintf('seconds %g\n', toc);
