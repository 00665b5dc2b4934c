function x = bfgs_solver(n)
% BFGS with backtracking, as a course would write it.
x = -ones(n, 1);
B = eye(n);
[f, g] = valley(x);
for k = 1:60
    if norm(g) < 1e-6, break, end
    d = -B \ g;
    t = 1;
    while valley(x + t * d) > f + 0.1 * t * g' * d
        t = t / 2;
    end
    s = t * d;
    x = x + s;
    old = g;
    [f, g] = valley(x);
    y = g - old;
    if y' * s > 0
        B = B - (B * s * s' * B) / (s' * B * s) + (y * y') / (y' * s);
    end
end
end
