import pytest

PROGRAM = """
A = [4 1 2; 0.5 3 -1; 1 2 5]; K = [0 1 2; 1 0 3; 2 3 -1]; v = [3 1 4 1 5 9];
[L, D, P] = ldl(K); [L2, D2] = ldl(K); [U, T] = schur(A); H = hess(A);
[G, y] = planerot([3; 4]); x = lsqminnorm(A(1:2, :), [1; 2]); B = logm(A); Q = orth(A);
[top, at] = maxk(v, 2); low = mink(v, 3); q = prctile(v, [25 50]); [d, r] = deconv(v, [1 2]);
[owner, centres, sums] = kmeans([0 0; 1 0; 9 9; 10 8], 2, 'Start', [0 1; 8 8]);
fprintf('%.8f ', L, D, P, L2, U, T, H, G, y, x, B, Q, top, at, low, q, d, r, owner, centres, sums);
fprintf('%.8f ', erfinv(0.3), besselj(1, v), normcdf(v, 2, 3), normpdf(0.5));
"""


def test_they_become_calls_of_scipy(migrated):
    pytest.importorskip("scipy")
    result = migrated(PROGRAM)
    result.assert_passes()
    assert "scipy.linalg.ldl(K)" in result.texts["main"]
    assert "TODO" not in result.texts["main"]
