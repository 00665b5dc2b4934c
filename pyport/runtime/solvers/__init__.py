"""MATLAB's solvers, as layers on SciPy and PIQP. `library.solvers` has their signatures.

Each first makes the call that ``pyport migrate`` writes, so that both give the same answer. It
then judges that answer itself, since an exit flag above 0 is a promise, and tries again if need be.
"""
