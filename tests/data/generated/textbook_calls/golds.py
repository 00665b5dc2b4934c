"""golds.m, translated by pyport. Subscripts start at 1, and * is MATLAB's."""

from pyport.prelude import abs, feval, function, horzcat, sqrt


@function
def golds(phi, a, b, delta, epsilon):
    # GOLDS Minimise a function of one variable by golden-section search.
    #   [s, phis, k, G, E] = golds(phi, a, b, delta, epsilon) shrinks [a, b] until
    #   it is at most delta long and phi differs by at most epsilon at its ends.
    #
    #   s, phis   the better of the last two probes, and phi there
    #   k, G      G has k rows [a, p, q, b]: the first interval and one a round
    #   E         [|b - a|, |phi(b) - phi(a)|] at the end
    #
    #   With a > b it stops early, with a poor answer. With tolerances that the
    #   numbers cannot meet, it never stops.

    t = (sqrt(5) - 1) / 2
    h = b - a
    p = a + (1 - t) * h
    q = a + t * h
    phia = feval(phi, a)
    phib = feval(phi, b)
    phip = feval(phi, p)
    phiq = feval(phi, q)
    k = 1
    G = horzcat(a, p, q, b)

    while abs(phib - phia) > epsilon or h > delta:
        if phip < phiq:
            b = q
            phib = phiq
            q = p
            phiq = phip
            h = b - a
            p = a + (1 - t) * h
            phip = feval(phi, p)
        else:
            a = p
            phia = phip
            p = q
            phip = phiq
            h = b - a
            q = a + t * h
            phiq = feval(phi, q)
        k = k + 1
        G[k, :] = horzcat(a, p, q, b)

    if phip <= phiq:
        s = p
        phis = phip
    else:
        s = q
        phis = phiq
    E = horzcat(abs(b - a), abs(phib - phia))
    return s, phis, k, G, E

# Lines in golds.m, for error messages (1030e084):
# 7=1 33=26 35=27 41=32 43=33 47=38 50=42 52=43 55=45 56=47
