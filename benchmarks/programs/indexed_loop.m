function total = indexed_loop(n)
% Scalars read from a vector and written to it.
x = zeros(1, n);
x(1) = 1;
for k = 2:n
    x(k) = 0.5 * x(k-1) + 1 / k;
end
total = x(n);
end
