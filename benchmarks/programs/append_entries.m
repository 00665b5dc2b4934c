function n = append_entries(n)
x = [];
for k = 1:n
    x(end+1) = k;
end
n = numel(x);
end
