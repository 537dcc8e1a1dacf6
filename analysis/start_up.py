"""Loading SciPy's special functions without the parts of NumPy that Failcast never uses."""

import sys
from importlib import import_module
from importlib.util import LazyLoader, find_spec, module_from_spec

_UNUSED = ("f2py", "testing", "ctypeslib")


def defer_unused_numpy() -> None:
    """SciPy copies every name of NumPy, which would import each of these. They now load on use."""
    numpy = import_module("numpy")
    for name in _UNUSED:
        if (
            f"numpy.{name}" not in sys.modules
            and (spec := find_spec(f"numpy.{name}"))
            and spec.loader
        ):
            spec.loader = LazyLoader(spec.loader)
            module = sys.modules[spec.name] = module_from_spec(spec)
            spec.loader.exec_module(module)
            setattr(numpy, name, module)
