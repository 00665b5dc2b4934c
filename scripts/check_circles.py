"""Fail if any files of the package import each other in a circle, even inside a function."""

import sys
from graphlib import CycleError, TopologicalSorter

import grimp

graph = grimp.build_graph("pyport", cache_dir=None)
imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
try:
    TopologicalSorter(imports).prepare()
except CycleError as error:
    sys.exit("These files import each other in a circle: " + " -> ".join(error.args[1][::-1]))
print(f"No circle among {len(imports)} files.")
