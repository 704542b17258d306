"""Prints the seconds that a package's multipletests or adjust takes on the doubles in a file, after one untimed call.

usage: adjust.py FILE MODULE FUNCTION METHOD
"""

import importlib
import sys
import timeit

import numpy as np

path, module, name, method = sys.argv[1:]
p = np.fromfile(path)
function = getattr(importlib.import_module(module), name)
print(timeit.repeat(lambda: function(p, method=method), number=1, repeat=2)[1])
