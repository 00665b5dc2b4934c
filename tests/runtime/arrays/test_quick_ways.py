"""The commonest statements have ways of their own, by size. Each must give Octave's bits."""

import pytest

from tests.octave_cases import FAILED, in_octave, in_pyport

# Variables that are assigned into are unshared, so their parts may be lent as views.
SETUP = """
x = sin((1:n)'); z = cos((1:n)'); odd = [0; -0; NaN; Inf; -Inf; z(6:n)]; m = x > 0; r = z';
A = sin((1:n)' * (2:n+1) .^ 1.1) + eye(n); S = A' * A + eye(n); [~, q] = sort(x); c = 1.5 - 2i;
W = A; W(1) = 2; v = x; v(1) = 2; H = cat(3, A, S); H(1) = 2; T = gallery('tridiag', n) / 3;
"""
VALUES = """
x .^ 3, x .^ -1, odd .^ 4, abs(x) .^ 1.5, x .^ 0.5, x .* m, A - r, x * r, odd * odd', r * A
A' * x, x' * A, A' * S, A + 2 * eye(n), -0 * A - eye(n), dot(x, r), sum(odd), sum(m), any(m), all(m)
odd > 0, 0 > odd, odd <= z, odd ~= odd, m & z < 0, m | z < 0, ~m, sign(odd), sqrt(odd), log(z + 2)
max(odd, 0), min(0, odd), max(odd, NaN), min(odd, z), max(A), min(A, [], 2), max([odd, -odd], [], 2)
norm(x), norm(x, 1), norm(x, Inf), norm(odd), norm([0; 0; x; Inf; Inf]), zeros(size(r))
norm(x) < 1e-3, norm(x) >= 1e-3, norm(odd) > 1, norm(1e-200 * x) > 1e-201, norm(1e200 * x) < 1e205
v(:), W(:), r(:), v(m), r(m), v(m & ~m), v(q), r(q), r(q'), A(q), v(1:2:end), r(end:-2:1), v(5:-1:5)
v(3:-1:4), W(q, q), W(q, 2:3), W(end:-1:1, [2 2]), W(2, 2:n), W(2, 3:2), W(q(1:2), 2:n), H(2, q, 1)
W(2, 1:0) * v(1:0), W(2, n+1:n), r(3:2), W(2:1), x' * W(:, 2:n), x' * [A, A]
H(:, :, 2), H(2, 3, 2), H(2, :, :), H(1:2:n, 1, 2:-1:1), sum(H(:, 1, :)), feval(@(k) k, 9:-4:1)
(-2.5) .^ 5, 0 .^ -1, -0 .^ 0.5, Inf * eye(3), -0 * ones(3) - 2 * eye(3), [A(1:2, 1:2), x(1:2); 1:3]
c * c + 1, c / (2 + 1i), 3 / c, c - c, c * conj(c), c / 0, c * Inf, 1e300 * c * 1e300
T * x, T' * x, T(:, 2), x + T(:, 2), x - T(:, n), 2 * T(:, 1:2), 0 * T(:, 1), T(:, 2)' * T(:, 3)
x' * T(:, 2:n), r * T
A \\ x, S \\ x, triu(S) \\ x, tril(S)' \\ x, A \\ [x, z], r / A, det(A), det(S), lu(A(:, 2:n))
"""
CHANGES = """
y = v(2:n) * 1; u = W(2, 1:n) .* 1; t = W(:, 2) + 0; v(3) = 9; W(2, 2) = 9; bits(y, u, t)
v(2:n) = v(1:n-1); v(end:-1:1) = v; W(2:n, :) = W(1:n-1, :) - W(2:n, :); bits(v, W)
y = v; v(m) = 0; v(~m) = z(~m); W(W > 0) = -W(W > 0); v(1:2:n) = r(1:2:n); bits(v, y, W)
y = H; H(:, :, 2) = A; H(1, 2, 1) = 3; H(2, :, 1) = x; H(1:2, 1:3, 2) = [1 2 3; 4 5 6]; bits(H, y)
y = H(:, :, 1); H(1, 1, 1) = 7; W(:, 2) = r; W(1:2, 1:2) = [1 2; 3 4]; bits(y, W)
y = x(q); q(1) = 2; u = x(q); q(2) = 3; v(q) = z; bits(y, u, x(q), v)
y = A \\ x; A(1) = 5; u = A \\ x; A(2) = 5; bits(y, u, A \\ x)
W(2, 2:n) = W(2, 2:n) - 2 * W(1, 2:n); W(3, 2:3) = 0; W(4, 1:n) = x; W(1, n:n+1) = 1; bits(W, A)
for i = 1:12, G(i, :) = r * i; F(:, i) = x + i; end, y = G; G(13, :) = 1; bits(G, F, y)
y(1) = 2; y(2) = 3; u = []; u(1) = 4; u(1) = 5; t = zeros(0, 3); t(1) = 6; bits(y, u, t)
y = T' * x; T(1, 2) = 5; bits(y, T' * x)
size = norm(x); bits(norm(x) < size, norm(x) <= size, norm(x) == size)
"""
ERRORS = "x(q); y = z(2:n); y(q) | v(n+1:-1:1) | v(2:-1:0) | W(1, 2:n+1) | H(:, :, 1) = x"


@pytest.mark.parametrize("n", [5, 26, 42])
def test_they_have_octaves_bits_each_time_round(octave_program, n):
    pytest.importorskip("scipy")
    values = [f"for k = 1:2, bits({line}), end" for line in VALUES.strip().splitlines()]
    lines = [*values, *CHANGES.strip().splitlines()]
    cases = [f"n = {n}; {SETUP}{line}" for line in (*lines, *ERRORS.split(" | "))]
    for k, expected in enumerate(in_octave(octave_program, cases)):
        assert (FAILED in expected) == (k >= len(lines)), cases[k]
        assert in_pyport(cases[k]) == expected, cases[k]
