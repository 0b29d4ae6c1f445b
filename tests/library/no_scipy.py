"""`pytest -p tests.library.no_scipy` keeps SciPy from the package, but not from the tests."""

import builtins
import sys

usual_import = builtins.__import__


def import_but_scipy(name, globals=None, locals=None, fromlist=(), level=0):
    if name.partition(".")[0] == "scipy" and (globals or {}).get("__name__", "").startswith("leastdist"):
        raise ModuleNotFoundError("No module named 'scipy'", name="scipy")
    return usual_import(name, globals, locals, fromlist, level)


assert "leastdist" not in sys.modules, "the package has already chosen its kernels"
builtins.__import__ = import_but_scipy
