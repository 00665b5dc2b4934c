% The textbook's table 2.2: parabolic interpolation on s^2 - sin(s) from 0.
[s, phis, k, ds, dphi, S] = qmin(@phi, 0, 1, 1e-4, 1e-6);
fprintf('k = %d\ns = %.6f\nds = %.4e\ndphi = %.4e\n', k, s, ds, dphi);
