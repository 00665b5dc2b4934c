% The textbook's table 2.1: golden-section search on s^2 - sin(s) over [0, 1].
[s, phis, k, G, E] = golds(@phi, 0, 1, 1e-4, 1e-5);
fprintf('k = %d\ns = %.6f\nE = %.4e %.4e\n', k, s, E);
