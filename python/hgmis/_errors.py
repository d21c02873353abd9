"""Exceptions and warnings, in Python's words."""

import os
import re
import sys
import warnings
from collections.abc import Iterable
from types import FrameType


class Error(Exception):
    """The base of hgmis's exceptions. One of this very class is a bug in hgmis."""


class InputError(Error, ValueError):
    """The data or a keyword is wrong or ambiguous. The message says how to settle it."""


class RejectedError(Error, ValueError):
    """A set or a schedule fails its check."""


class TooLargeError(Error, MemoryError):
    """The work needs more memory or threads than are left."""


class FleetError(Error):
    """A job failed, or the coordinator refused it or stayed away."""


class InputWarning(UserWarning):
    """The data may not be read as it is meant, or the answer not be what was wanted."""


# How to have a fleet solve what its nodes cannot read.
UPLOAD = "Pass hgmis.read(url) in place of the URL, and the client uploads it"

_THROUGH_THE_CLIENT = re.compile("Give submit a path .* uploads it")
_SWITCHES = "graph|transpose|neighborhoods|drop-loops|weighted|complement|waves|congest"
_SETTINGS = (
    "format|threshold|where|sheet|encoding|at-most|algorithm|rules|improve|token"
    "|[a-z]+-columns?|[a-z]+-exponent|probability-cap|tls-[a-z-]*[a-z]"
)
# What follows a flag that is named without a value.
_PROSE = r"(?:and|or|needs|has|looks|signed|go|with|to give|names (?:a|no|several))\b"
_VALUE = rf"""'(?:[^']|'\\'')*'|"[^"]*"|(?!{_PROSE}|--)[^\s'"]*[^\s'".,;:)]"""
_FLAG = re.compile(
    rf"""(?<![\w"-])--(?:({_SWITCHES})|({_SETTINGS})(?![\w-])(?: ({_VALUE}))?)(?![\w-])"""
)
_COMMAND = re.compile(r"`hgmis (cancel|result) (\w+)`")


def in_keywords(message: str) -> str:
    """A message of the library's, with keywords for its flags: `--format csv` is `format="csv"`."""

    def keyword(flag: re.Match[str]) -> str:
        switch, setting, value = flag.groups()
        name = (switch or setting).replace("-", "_")
        if switch:
            return f"{name}=True"
        if value is None:
            return f"{name}="
        if value[0] in "'\"":
            value = value[1:-1].replace("'\\''", "'")
        is_number = name == "at_most" or name.startswith("probability")
        return f"{name}={value}" if is_number else f'{name}="{value}"'

    # Keywords in a row need a comma between them.
    message = re.sub(r'(?<=[^,]) (?=\w+=(?:"|True))', _comma, _FLAG.sub(keyword, message))
    return _THROUGH_THE_CLIENT.sub(UPLOAD, _COMMAND.sub(r'`\1("\2")`', message))


def _comma(blank: re.Match[str]) -> str:
    return ", " if re.search(r'\w=(?:"[^"]*"|True)$', blank.string[: blank.start()]) else " "


def warn(*messages: str | None) -> None:
    """Warns of each message that is one, at the line that has called into the package."""
    level, package = 1, os.path.dirname(__file__) + os.sep
    frame: FrameType | None = sys._getframe()
    while frame and (
        frame.f_code.co_filename.startswith(package)
        or frame.f_globals.get("__name__") == "functools"
    ):
        level, frame = level + 1, frame.f_back
    for message in filter(None, messages):
        warnings.warn(in_keywords(message), InputWarning, stacklevel=level)


def shown(value: object) -> str:
    """A value for a message, cut short if it is long."""
    text = repr(value)
    return text if len(text) <= 60 else f"{text[:60]}…"


def nearest(wanted: object, known: Iterable[object]) -> str:
    """The end of a message about a `wanted` value that is not `known`: one that is like it."""
    from difflib import get_close_matches
    from itertools import islice

    texts = {str(value)[:60]: value for value in islice(known, 10_000)}
    close = get_close_matches(str(wanted)[:60], texts, 1)
    return f". The nearest is {shown(texts[close[0]])}" if close else ""
