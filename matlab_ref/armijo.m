function mk = armijo(xk, dk)
%ARMIJO Find a step along a direction by Armijo's rule.
%   mk = armijo(xk, dk) is the least m in 0..20 for which the step 0.5^m from
%   the column xk along the column dk lowers fun by at least 0.2 of what its
%   slope promises. The objective fun and its gradient gfun, a column, must
%   be on the path.
%
%   It displays the step alpha, the new point newxk, and the values fk and
%   newfk before and after. Where no m passes it stops with an error, because
%   mk is unset.

beta = 0.5;
sigma = 0.2;
mmax = 20;
f0 = fun(xk);
g = gfun(xk);

for m = 0:mmax
    if fun(xk + beta^m * dk) <= f0 + ((sigma * beta^m) * g') * dk
        mk = m;
        break
    end
end

alpha = beta^mk
newxk = xk + alpha * dk
fk = f0
newfk = fun(newxk)
end
