def fun(x):
    return (x[0] - 1) ** 2 + 4 * x[1] ** 2 + x[0] * x[1]
