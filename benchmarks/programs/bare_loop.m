function total = bare_loop(n)
% Nothing but arithmetic, which is Octave's best case.
total = 0;
k = 0;
while k < n
    k = k + 1;
    total = total + 1 / k^2;
end
end
