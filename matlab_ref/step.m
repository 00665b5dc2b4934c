function xUpdated = step(x, a, b)
%STEP Take one step of steepest descent, with backtracking.
%   xUpdated = step(x, a, b) goes from the column x along -gf(x). The step t
%   starts at 1, and is multiplied by b until f falls by at least the share a
%   of what its slope promises. The objective f and its gradient gf, a column,
%   must be on the path.
%
%   It works at 30 digits where vpa exists, and in doubles where it does not.
%   The loop has no cap, and a NaN ends it as if the step had passed.
%
%   See also BACKSEARCH.

t = 1;
if exist('vpa')
    x = vpa(x, 30);
    a = vpa(a, 30);
    b = vpa(b, 30);
    t = vpa(t, 30);
end

fx = f(x);
g = gf(x);
d = -g;
gg = g' * g;
while f(x + t * d) > fx - (a * t) * gg
    t = t * b;
end
xUpdated = x + t * d;
end
