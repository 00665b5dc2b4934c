function g = gf(x)
up = exp(x(1) + 3 * x(2) - 0.1);
down = exp(x(1) - 3 * x(2) - 0.1);
back = exp(-x(1) - 0.1);
g = [up + down - back; 3 * up - 3 * down];
end
