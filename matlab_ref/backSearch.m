function [xProcess, xSolved, count] = backSearch(x, a, b, e)
%BACKSEARCH Minimise f by steepest descent, with backtracking.
%   [xProcess, xSolved, count] = backSearch(x, a, b, e) repeats step(x, a, b)
%   from the column x until the 1-norm of the gradient is at most e. The
%   objective f and its gradient gf, a column, must be on the path.
%
%   xProcess   the count + 1 points visited, as columns, the start first
%   xSolved    the last of them
%   count      the number of steps
%
%   It works at 30 digits where vpa exists. Where it does not, it works in
%   doubles, and says so once on the error stream. The loop has no cap, and a
%   NaN ends it as if the tolerance had been met.
%
%   See also STEP.

persistent told
if exist('vpa')
    x = vpa(x, 30);
    e = vpa(e, 30);
elseif isempty(told)
    fprintf(2, 'backSearch: there is no vpa here, so it works in doubles\n');
    told = true;
end

count = 0;
xProcess = x;
while sum(abs(gf(x))) > e
    x = step(x, a, b);
    count = count + 1;
    xProcess(:, count + 1) = x;
end
xSolved = x;
end
