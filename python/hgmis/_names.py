"""The library knows a vertex by a name, and orders vertices by it. This names any object.

A string is its own name and an integer its digits, as in a file. Any other name is the same in
every run, so that the answer is too.
"""

import numbers
import re
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

# A name has at most 4,096 bytes, and these characters take at most four each.
_MOST_CHARACTERS = 1000
_ADDRESS = re.compile(r" at 0x[0-9a-fA-F]+")


def is_missing(value: object) -> bool:
    """Whether `value` is NaN, or one of pandas' words for a gap."""
    if isinstance(value, numbers.Number):
        return value != value
    return type(value).__name__ in ("NAType", "NaTType")


def name_of(value: Any) -> str:
    """Equal numbers have one name. Other objects may share theirs."""
    if type(value) is int:
        return str(value) if value.bit_length() < 10_000 else hex(value)[:_MOST_CHARACTERS]
    name = str.__str__(value) if isinstance(value, str) else _describe(value, str)
    if name.isascii() and 0 < len(name) <= 4 * _MOST_CHARACTERS:
        return name
    escaped = name.encode(errors="backslashreplace")
    return escaped.decode()[: None if len(escaped) <= 4096 else _MOST_CHARACTERS] or "''"


def names_of(values: Sequence[Any]) -> list[str]:
    """A name of its own for each of the distinct `values`."""
    names = list(map(name_of, values))
    taken = set(names)
    if len(taken) == len(names):
        return names
    places = defaultdict(list)
    for place, name in enumerate(names):
        places[name].append(place)
    for name, twins in places.items():
        # Only objects that nothing else tells apart go by the order in which they came.
        twins.sort(key=lambda place: (type(values[place]).__name__, _describe(values[place], repr)))
        for number, place in enumerate(twins[1:], 2):
            names[place] = another(name, number, taken)
    return names


def another(name: str, number: int, taken: set[str]) -> str:
    """Takes a name for the object that is the `number`th to be called `name`."""
    other = f"{name[:_MOST_CHARACTERS]} #{number}"
    while other in taken:
        other += "'"
    taken.add(other)
    return other


def _describe(value: Any, text_of: Any) -> str:
    """A text without what changes from run to run: addresses, and the order within sets."""
    if isinstance(value, str):
        return str.__repr__(value)
    if isinstance(value, numbers.Number):
        return _digits(value)
    if isinstance(value, tuple):
        return f"({', '.join(_describe(item, repr) for item in value)})"
    if isinstance(value, frozenset | set):
        return f"{{{', '.join(sorted(_describe(item, repr) for item in value))}}}"
    if hasattr(type(value), "__dataclass_fields__"):
        from dataclasses import fields

        # Only what is compared is sure to be hashable, and so to have no cycle.
        if value.__dataclass_params__.eq:
            own = tuple(getattr(value, field.name) for field in fields(value) if field.compare)
            return type(value).__name__ + _describe(own, repr)
    return _ADDRESS.sub("", text_of(value))


def _digits(number: Any) -> str:
    try:
        if number == int(number.real):
            return name_of(int(number.real))
        return repr(float(number)) if isinstance(number, numbers.Real) else str(number)
    except (ArithmeticError, ValueError):
        return str(number)
