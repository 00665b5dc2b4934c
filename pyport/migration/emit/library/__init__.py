"""The Python for each of MATLAB's built-ins. Every module here declares its own rules."""

import importlib
import pkgutil

for _module in pkgutil.iter_modules(__path__):
    importlib.import_module(f"{__name__}.{_module.name}")
