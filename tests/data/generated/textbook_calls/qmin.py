"""qmin.m, translated by pyport. Subscripts start at 1, and * is MATLAB's."""

from pyport.prelude import abs, feval, function, horzcat, min


@function
def qmin(phi, a, b, delta, epsilon):
    # QMIN Minimise a function of one variable by parabolic interpolation.
    #   [s, phis, k, ds, dphi, S] = qmin(phi, a, b, delta, epsilon) starts at a.
    #   Each round spaces three points h apart, adjusts h while |h| > delta, and
    #   moves to the vertex of their parabola. It stops when the value there is
    #   within epsilon of the middle point's, or after 29 rounds.
    #
    #   s, phis    the last point, and phi there
    #   k, S       S is the row of the k points visited, a first
    #   ds, dphi   the last spacing h, and the last difference of values
    #
    #   b is never read, so s may lie outside [a, b]. A search that runs away
    #   past 1e6 ends without a word, and with epsilon >= 1 there is no round.

    far = 1e6
    nudge = 1e-5
    s = a
    dphi = 1
    k = 1
    S = a
    h = 1
    if abs(a) > 1e4:
        h = abs(a) * 1e-4
    ranAway = False

    while k < 30 and dphi > epsilon and not ranAway:
        if (feval(phi, s + nudge) - feval(phi, s - nudge)) / (2 * nudge) > 0:
            h = -abs(h)
        phi0 = feval(phi, s)
        phi1 = feval(phi, s + h)
        phi2 = feval(phi, s + 2 * h)

        passes = 0
        bracketed = False
        while passes < 20 and abs(h) > delta and not bracketed and not ranAway:
            if phi0 <= phi1:
                phi2 = phi1
                h = h / 2
                phi1 = feval(phi, s + h)
            elif phi2 < phi1:
                phi1 = phi2
                h = 2 * h
                phi2 = feval(phi, s + 2 * h)
            else:
                bracketed = True
            passes = passes + 1
            ranAway = abs(h) > far or abs(s) > far
        if ranAway:
            phi1 = feval(phi, s + h)  # unused, but the original makes this call
            break

        d = 2 * (2 * phi1 - phi0 - phi2)
        if d < 0:
            m = h * (4 * phi1 - 3 * phi0 - phi2) / d
        else:
            m = h / 3
        s = s + m
        dphi = abs(phi1 - feval(phi, s))
        k = k + 1
        S[k] = s

        H = abs(h)
        h = min(horzcat(H, abs(m), abs(m - H), abs(m - 2 * H)))
        if h == 0:
            h = m
        ranAway = abs(h) > far or abs(s) > far

    phis = feval(phi, s)
    ds = h
    return s, phis, k, ds, dphi, S

# Lines in qmin.m, for error messages (8e153e46):
# 7=1 30=25 35=31 52=49 54=52 58=57 63=63 72=73 74=76
