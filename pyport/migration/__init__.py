"""A tree and an observed run to plain NumPy.

MATLAB's text does not say whether ``a*b`` is ``a * b``, ``a @ b`` or ``np.outer(a, b)``. So:

``observe``  runs the scripts on the exact engine, and notes what each expression held;
``infer``    finds the variables, and holds their types;
``emit``     writes Python. Each rule gives its text and its type together, so the types are
             found by emitting over and over until none changes;
``checks``   runs that Python, and holds what it did against the observed run.

`migrating` takes a folder through all four.
"""
