function total = scalar_loop(n)
% Arithmetic, a branch and built-ins, in a for loop.
total = 0;
x = 0.3;
for k = 1:n
    x = 3.7 * x * (1 - x);
    if x > 0.5
        total = total + sin(x) / k;
    else
        total = total - abs(x - 0.5)^2;
    end
end
end
