% Steepest descent with exact steps, on a narrow bowl.
clear; clc
[x, k] = descend('fun', 'gfun', [2; 1], 1e-3);
fprintf('%d steps\n', k);
format long
x
