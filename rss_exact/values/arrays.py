"""A function of numbers, broadcast over arrays. NumPy is loaded only when one arrives."""

from collections.abc import Callable, Mapping, Sequence
from functools import wraps
from inspect import signature
from itertools import combinations
from typing import Any

from rss_exact.errors import BadInput

DIGITS = 20  # the double is then the nearest one, or rarely the next
SETTINGS = ("digits", "backend", "measure")


def is_array(value: Any) -> bool:
    return isinstance(value, list | tuple | range) or getattr(value, "ndim", 0) > 0


def _require_one_index(inputs: Mapping[str, Any]) -> None:
    """pandas pairs by label and NumPy by position, so they have to agree."""
    labelled = [(name, x.axes[::-1]) for name, x in inputs.items() if hasattr(x, "axes")]
    for (one, ours), (other, theirs) in combinations(labelled, 2):
        if not all(x.equals(y) for x, y in zip(ours, theirs, strict=False)):
            raise BadInput(
                f"the indexes of {one} and {other} differ; align them, or pass .to_numpy() to pair "
                "them by position"
            )


def over_arrays(
    function: Callable[..., Any], inputs: Mapping[str, Any], keys: Sequence[str] = ()
) -> Any:
    """An array of doubles; or a dict of them, if the function returns a dict with these keys."""
    import numpy as np

    _require_one_index(inputs)

    def array(value: Any) -> Any:
        # An element of a NumPy array keeps its type, so that a float32 means what it prints as.
        return np.asarray(value, dtype=None if hasattr(value, "dtype") else object)

    arrays = {name: array(value) for name, value in inputs.items()}
    try:
        shape = np.broadcast_shapes(*(x.shape for x in arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} has {x.shape}" for name, x in arrays.items() if x.shape)
        raise BadInput(f"the shapes do not broadcast: {shapes}") from None
    masks = [
        np.broadcast_to(np.ma.getmaskarray(x), shape) for x in inputs.values() if np.ma.is_masked(x)
    ]
    arrays = {name: np.broadcast_to(x, shape) for name, x in arrays.items()}
    results = {key: np.empty(shape) for key in keys or [""]}
    for index in np.ndindex(shape):
        try:
            if any(mask[index] for mask in masks):
                raise BadInput("a value is masked")
            found = function(**{name: x[index] for name, x in arrays.items()})
        except BadInput as failure:
            place = f"at index {index[0] if len(index) == 1 else index}: " * bool(index)
            raise BadInput(f"{place}{failure}") from None
        for key, value in found.items() if keys else [("", found)]:
            results[key][index] = np.nan if value is None else float(value)
    return results if keys else results[""]


def broadcasting(function: Callable[..., Any], keys: Sequence[str] = ()) -> Any:
    """Scalars go straight through."""
    names = list(signature(function).parameters)

    @wraps(function)
    def either(*given: Any, **named: Any) -> Any:
        if not any(map(is_array, (*given, *named.values()))):
            return function(*given, **named)
        signature(function).bind(*given, **named)
        inputs = dict(zip(names, given, strict=False)) | named
        settings = {name: inputs.pop(name) for name in SETTINGS if name in inputs}
        settings["digits"] = settings.get("digits") or DIGITS
        return over_arrays(lambda **point: function(**point, **settings), inputs, keys)

    return either
