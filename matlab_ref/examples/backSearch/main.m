% The report's three tables: how many steps backSearch takes.
starts = [-0.47, -0.40, -0.36; 0.10, 0.03, 0.01];

fprintf('By start, for e = 1e-4, 1e-3, 1e-2\n');
for i = 1:3
    fprintf('(%.2f, %.2f):', starts(:, i));
    for e = [1e-4, 1e-3, 1e-2]
        [xProcess, xSolved, count] = backSearch(starts(:, i), 0.25, 0.5, e);
        fprintf(' %d', count);
    end
    fprintf('\n');
end

fprintf('By a, for b = 0.5\n');
for a = [0.05, 0.15, 0.25, 0.35, 0.45]
    [xProcess, xSolved, count] = backSearch(starts(:, 1), a, 0.5, 1e-2);
    fprintf('%.2f: %d\n', a, count);
end

fprintf('By b, for a = 0.25\n');
for b = [0.1, 0.3, 0.5, 0.7, 0.9]
    [xProcess, xSolved, count] = backSearch(starts(:, 1), 0.25, b, 1e-2);
    fprintf('%.1f: %d\n', b, count);
end
