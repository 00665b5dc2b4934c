"""Step rules: small immutable objects, called on φ(α) = f(x + α·d) and its derivative."""

from pyport.methods.rules.armijo import Armijo
from pyport.methods.rules.base import Rule
from pyport.methods.rules.exact import Exact
from pyport.methods.rules.goldstein import Goldstein
from pyport.methods.rules.wolfe import StrongWolfe, Wolfe

__all__ = ["Armijo", "Exact", "Goldstein", "Rule", "StrongWolfe", "Wolfe"]
