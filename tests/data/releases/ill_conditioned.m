% Another BLAS leaves few of these digits alike.
A = hilb(12);
x = A \ ones(12, 1)
residual = norm(A * x - 1)
identity = A * inv(A)
