f = @(x) (x(1) - 1)^2 + 2 * (x(2) - 0.5)^4 + x(2)^2;
[x, v] = fminunc(f, [0; 0]);
fprintf('%.6f %.6f %.8f\n', x(1), x(2), v);
r = fzero(@(t) cos(t) - t, [0 1]);
[y, w] = quadprog([2 0.5; 0.5 1], [-1; -2], [1 1], 1);
z = linprog([-3 -5], [1 0; 0 2; 3 2], [4; 12; 18], [], [], [0 0]);
fprintf('%.8f %.5f %.5f %.5f %.4f\n', r, y(1), y(2), w, z(1));
fprintf('%.8f\n', integral(@(t) exp(-t.^2), 0, 1.5));
