function n = append_rows(n)
for k = 1:n
    G(k,:) = [k, k + 1, k + 2, k + 3];
end
n = size(G, 1);
end
