"""A threshold for each hyperedge, or a weight for each vertex, from wherever the user has them."""

from collections.abc import Iterable, Set
from typing import Any

from ._errors import InputError, shown
from ._labels import Labels, listed
from ._names import is_missing, name_of
from ._sources.source import Attribute

# The library's numbers, and the text of each one's value.
Values = tuple[list[int], list[str]]


def of_attribute(attribute: Attribute, labels: Labels) -> Values:
    """What a keyword has dropped, such as a loop, keeps its attribute to itself."""
    found = ((labels.find(label), value) for label, value in attribute)
    return _spelled((number, value) for number, value in found if number is not None)


def of_keyword(keyword: str, values: Any, labels: Labels) -> Values:
    """`values` are a mapping, or a list in the order of the `labels`."""
    if hasattr(values, "items"):
        return _spelled((labels.number(label, keyword), value) for label, value in values.items())
    if isinstance(values, Set) or not isinstance(values, Iterable):
        raise TypeError(f"{keyword} takes a number, a string, a mapping or a list: {shown(values)}")
    if not labels.are_positions():
        raise InputError(
            f"{keyword} is a list, but a {labels.what} of this input goes by its name and not by "
            f"its place. Pass a mapping from each {labels.what} to its value"
        )
    values = list(listed(values, keyword))
    if len(values) != len(labels.objects):
        raise InputError(
            f"{keyword} has {len(values)} values, and needs {len(labels.objects)}: one for each "
            f"{labels.what}"
        )
    return _spelled(enumerate(values))


def text_of(value: Any) -> str:
    """A number or a rule as a file would have it. `True` is neither."""
    return str(value) if isinstance(value, bool) else name_of(value)


def _spelled(pairs: Iterable[tuple[int, Any]]) -> Values:
    """None and NaN are no value."""
    kept = [(number, value) for number, value in pairs if not (value is None or is_missing(value))]
    return [number for number, _ in kept], [text_of(value) for _, value in kept]
