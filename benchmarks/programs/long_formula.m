function total = long_formula(n)
% A formula on one long vector.
x = (1:n) / n;
total = sum(x .* (1 - x));
end
