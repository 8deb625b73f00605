"""The one place that says how kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

from app.engine.kernel_cache import KernelCache

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]
_Function = TypeVar("_Function", bound=Callable[..., Any])

# No "nnan" or "ninf": the solver must be able to see an overflow.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "fastmath": {"contract", "arcp"}}


def _compiled(function: _Function, **options: Any) -> _Function:
    compiled: Any = numba.njit(**_OPTIONS, **options)(function)
    compiled._cache = KernelCache(function)  # where `cache=True` would put Numba's own
    return cast(_Function, compiled)


def kernel(function: _Function) -> _Function:
    """Compile a function with Numba, keeping its signature for the type checker."""
    return _compiled(function)


def inlined(function: _Function) -> _Function:
    """Compile a small function into each kernel that calls it."""
    return _compiled(function, forceinline=True)


def routine(function: _Function) -> _Function:
    """A part of a kernel that makes no arrays. It counts no references to those that it is handed, which is slow.

    Numba loses track of a name that is given with `:=` in a condition, so these do without that.
    """
    return register_jitable(_nrt=False, error_model="numpy")(function)
