A = [4 1; 1 3];
b = [1; 2];
x = [2; 1];
path = zeros(2, 9);
k = 0;
while norm(A * x - b) > 1e-6 && k < 9
    g = A * x - b;
    old = x;
    for i = 1:2
        x(i) = x(i) - (g' * g) / (g' * A * g) * g(i);
    end
    k = k + 1;
    path(:, k) = x;
    fprintf('%d %.8f %.8f %.3e\n', k, x(1), x(2), log(norm(x - old)));
end
disp(max(path, [], 2)')
