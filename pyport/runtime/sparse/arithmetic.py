"""The operators, where one side is sparse. They add in Octave's order, so the bits are its."""

import operator
from collections.abc import Callable
from typing import Any

from pyport.runtime import session
from pyport.runtime.lazy import np
from pyport.runtime.sparse.storage import (
    at_places,
    columns_of_entries,
    compressed,
    csc,
    entries_at,
    full_entries,
    full_scalar,
    of_numbers,
    places_of_entries,
    scalar,
    with_entries,
)
from pyport.runtime.storage import floating, is_real_double, numeric, stored, stretched_shape
from pyport.runtime.values import (
    DIAGONAL,
    MAX_ELEMENTS,
    Dense,
    Shape,
    Sparse,
    Value,
    checked_size,
    form_of,
    nonconformant,
    shape,
)

_ADDITIVE = {"operator +": operator.add, "operator -": operator.sub}


def entrywise(rule: Any, a: Value, b: Value) -> Value:
    """``rule`` is an `entrywise.Rule`. Zeros are visited only if it makes something of them."""
    if rule.name in _ADDITIVE and is_real_double(a) and a.form is None and a.shape == b.shape:
        return stored(rule.of_arrays(full_entries(a, rule.name), b.to_numpy()))
    stays_sparse = _stays_sparse(rule.name, a, b)
    if shape(a) == (1, 1) == shape(b):
        result = rule(full_scalar(a), full_scalar(b))
        return scalar(result) if stays_sparse else result
    size = stretched_shape(a, b, rule.name)
    if {shape(a), shape(b)} - {size, (1, 1)}:
        session.current().unlike_octave.add("stretching a vector against a sparse matrix")
    if stays_sparse and (result := _on_entries(rule, a, b, size)) is not None:
        return result
    checked_size(*size)
    array = rule.of_arrays(full_entries(a, rule.name), full_entries(b, rule.name))
    return compressed(array) if stays_sparse else stored(array)


def _stays_sparse(name: str, a: Value, b: Value) -> bool:
    if name in _ADDITIVE:
        is_alike = shape(a) == shape(b)
        return all(type(x) is Sparse or (form_of(x) is DIAGONAL and is_alike) for x in (a, b))
    if name == "max":
        return all(type(x) is Sparse or shape(x) == (1, 1) for x in (a, b))
    if name in ("quotient", "operator .^"):
        return type(a) is Sparse or shape(a) != (1, 1)
    return True


def _on_entries(rule: Any, a: Value, b: Value, size: Shape) -> Sparse | None:
    """None if the result would not be zero wherever the sparse sides are."""
    if rule.name in _ADDITIVE and shape(a) == shape(b):
        return compressed(_ADDITIVE[rule.name](of_numbers(a, rule.name), of_numbers(b, rule.name)))
    is_whole = [type(x) is Sparse and x.shape == size for x in (a, b)]
    if not any(is_whole):
        return None
    backgrounds = [
        np.zeros((1, 1), x.matrix.dtype) if whole else full_entries(x, rule.name)
        for x, whole in zip((a, b), is_whole, strict=True)
    ]
    if np.count_nonzero(rule.of_arrays(*backgrounds)):
        return None
    if all(is_whole):
        places = np.union1d(places_of_entries(a.matrix), places_of_entries(b.matrix))
        x, y = (entries_at(each.matrix, places)[:, None] for each in (a, b))
        return at_places(places, rule.of_arrays(x, y).ravel(), size)
    model, other = (a.matrix, backgrounds[1]) if is_whole[0] else (b.matrix, backgrounds[0])
    if other.size != 1:
        other = np.broadcast_to(other, size)[model.indices, columns_of_entries(model)][:, None]
    pair = (model.data[:, None], other) if is_whole[0] else (other, model.data[:, None])
    return with_entries(model, rule.of_arrays(*pair).ravel())


def scaled(apply: Callable[[Value, Value], Value], a: Value, factor: Value) -> Value:
    """``a * factor`` or ``a / factor``, for a scalar factor. Zeros stay, even beside Inf."""
    if shape(a) == (1, 1):
        return scalar(apply(full_scalar(a), full_scalar(factor)))
    if type(a) is not Sparse:
        return apply(a, full_scalar(factor))
    if type(factor) is not float:
        full_entries(factor, "operator *")
    entries = apply(stored(a.matrix.data[:, None]), full_scalar(factor))
    return with_entries(a.matrix, numeric(entries, "operator *").ravel())


def product(a: Value, b: Value, transposed: bool = False) -> Value:
    """``a * b``, or for a sparse a, ``a.' * b`` without forming the transpose."""
    if type(a) is Sparse and type(b) is Dense and b.is_plain and a.holds_reals():
        matrix = _turned(a) if transposed else a.matrix
        if b.array.shape == (matrix.shape[1], 1) and matrix.shape[0] <= MAX_ELEMENTS:
            return stored((matrix @ b.array[:, 0])[:, None])
    if type(a) is Dense and a.is_plain and a.shape == (1, shape(b)[0]) and b.holds_reals():
        return stored((_turned(b) @ a.array[0])[None])
    rows, inner = shape(a)[::-1] if transposed else shape(a)[:2]
    if inner != shape(b)[0]:
        raise nonconformant("operator *", Sparse(a.matrix.T) if transposed else a, b)
    x, y = (
        of_numbers(v, "operator *")
        if type(v) is Sparse or form_of(v) is DIAGONAL
        else floating(full_entries(v, "operator *"))
        for v in (a, b)
    )
    x = x.T if transposed else x
    if type(x) is not np.ndarray and type(y) is not np.ndarray:
        return compressed(csc(x) @ y)
    checked_size(rows, y.shape[1])
    return stored(np.asfortranarray((y.T @ x.T).T if type(x) is np.ndarray else x @ y))


def _turned(a: Sparse) -> Any:
    """SciPy's transpose shares the entries, but is slow to make."""
    if a.turned is None or a.turned[0] is not a.matrix:
        a.turned = a.matrix, a.matrix.T
    return a.turned[1]
