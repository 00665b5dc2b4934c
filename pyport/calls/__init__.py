"""Finding sensible calls of a MATLAB function, for ``migrate`` and ``conform``.

``call``        one call, as MATLAB text;
``folder``      the functions of a folder, and the inputs of each;
``uses``        what a function's text does with each of its inputs;
``roles``       what each input is therefore for: a tolerance, a start, a gradient;
``formulas``    seeded objectives and equations, with their derivatives;
``problems``    seeded problems, which have a value for each role;
``drafts``      the calls that the roles and the problems suggest;
``samples``     the arguments that a script was seen to pass;
``trials``      running one call on the engine, to see whether it ends well;
``finding``     the search that puts these together;
``given``       the calls that the user gave;
``calls_file``  calls.m, and the examples in comments;
``passing``     a call's arguments as Python values;
``answers``     answers to ``input``, by the same roles.
"""
