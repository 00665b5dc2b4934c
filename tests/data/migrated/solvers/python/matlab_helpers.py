"""What MATLAB does in one word and NumPy does not."""

import sys

import numpy as np
import scipy.linalg
import scipy.optimize


def solve_qp(
    H,
    f,
    A=None,
    b=None,
    Aeq=None,
    beq=None,
    lb=-np.inf,
    ub=np.inf,
    x0=None,
    maxiter=10000,
):
    """Minimise x @ H @ x / 2 + f @ x, where A @ x <= b, Aeq @ x == beq and lb <= x <= ub.

    As from linprog, status is 0 if solved, 1 at maxiter, 2 if infeasible, 3 if unbounded and 4 on
    other trouble. It is 5 if the problem is not convex; x is then a local solution.
    """
    H, zeros = ((H + H.T) / 2, np.zeros(len(f)))
    scale = max(abs(H).max(), abs(f).max()) or 1
    rules, along = ([], np.eye(len(f)))
    if np.size(b) and b is not None:
        rules.append(scipy.optimize.LinearConstraint(A, ub=b))
    if np.size(beq) and beq is not None:
        rules.append(without_repeats(scipy.optimize.LinearConstraint(Aeq, beq, beq)))
        along = scipy.linalg.null_space(Aeq)
    result = scipy.optimize.minimize(
        lambda x: (0.5 * x @ H @ x + f @ x) / scale,
        zeros if x0 is None else x0,
        method="SLSQP" if rules else "L-BFGS-B",
        jac=lambda x: (H @ x + f) / scale,
        bounds=scipy.optimize.Bounds(lb, ub),
        constraints=rules,
        tol=1e-14,
        options={"maxiter": maxiter},
    )
    x = result.x
    reach, slope = (1 + abs(x).max(), (H @ x + f) / scale)
    near = np.column_stack([np.maximum(lb, x - reach), np.minimum(ub, x + reach)])
    check = (
        scipy.optimize.linprog(slope, A, b, Aeq, beq, near)
        if reach < 1000000000000.0
        else None
    )
    is_inside = all(np.min(rule.residual(x)) > -1e-06 * reach for rule in rules)
    if (
        is_inside
        and check
        and check.success
        and (abs(slope @ x - check.fun) <= 1e-06 * reach**2)
    ):
        status = 0
    elif (
        scipy.optimize.linprog(
            zeros, A, b, Aeq, beq, np.c_[zeros + lb, zeros + ub]
        ).status
        == 2
    ):
        status = 2
    else:
        status = 3 if check is None else 1 if result.nit >= maxiter else 4
    if (
        status != 2
        and np.linalg.eigvalsh(along.T @ H @ along).min(initial=0) < -1e-09 * scale
    ):
        status = 5
    words = [
        "solved",
        "not solved yet",
        "infeasible",
        "unbounded",
        "not solved",
        "not convex",
    ]
    result.update(
        status=status, success=status == 0, message=f"The problem is {words[status]}."
    )
    result.update(fun=0.5 * x @ H @ x + f @ x, jac=H @ x + f)
    if status > 1:
        print("solve_qp:", result.message, file=sys.stderr)
    if status == 2 or check is None:
        result.update(x=None, fun=None)
    return result


def without_repeats(rule):
    """The same constraint. SLSQP fails on linear equalities of which some follow from others."""
    if not isinstance(rule, scipy.optimize.LinearConstraint) or any(rule.lb != rule.ub):
        return rule
    mix = scipy.linalg.orth(rule.A).T
    return scipy.optimize.LinearConstraint(mix @ rule.A, mix @ rule.lb, mix @ rule.lb)
