% The textbook's example 2.3: one Armijo step on Rosenbrock's function.
xk = [-1; 1];
dk = [1; -2];
mk = armijo(xk, dk)
