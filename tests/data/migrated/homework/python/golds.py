import numpy as np


def golds(phi, a, b, delta, epsilon):
    """Minimise a function of one variable by golden-section search.

    [s, phis, k, G, E] = golds(phi, a, b, delta, epsilon) shrinks [a, b] until
    it is at most delta long and phi differs by at most epsilon at its ends.

    s, phis   the better of the last two probes, and phi there
    k, G      G has k rows [a, p, q, b]: the first interval and one a round
    E         [|b - a|, |phi(b) - phi(a)|] at the end

    With a > b it stops early, with a poor answer. With tolerances that the
    numbers cannot meet, it never stops.
    """
    t = (np.sqrt(5) - 1) / 2
    h = b - a
    p = a + (1 - t) * h
    q = a + t * h
    phia = phi(a)
    phib = phi(b)
    phip = phi(p)
    phiq = phi(q)
    k = 1
    G = [np.array([a, p, q, b])]

    while abs(phib - phia) > epsilon or h > delta:
        if phip < phiq:
            b = q
            phib = phiq
            q = p
            phiq = phip
            h = b - a
            p = a + (1 - t) * h
            phip = phi(p)
        else:
            a = p
            phia = phip
            p = q
            phip = phiq
            h = b - a
            q = a + t * h
            phiq = phi(q)
        k += 1
        G.append(np.array([a, p, q, b]))

    if phip <= phiq:
        s = p
        phis = phip
    else:
        s = q
        phis = phiq
    E = np.array([abs(b - a), abs(phib - phia)])
    return s, phis, k, np.array(G), E
