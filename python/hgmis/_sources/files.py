"""A path, a URL or an open file, in any format of the command."""

import os
import stat
from collections.abc import Sequence
from typing import Any

from .. import _native
from .source import Source

_NUMBERED = ("hmetis", "pace", "metis", "dimacs", "mtx", "orlib", "patoh")


class File(Source):
    first = 1

    def __init__(self, file: Any) -> None:
        self.file = file
        self.is_path = isinstance(file, str | os.PathLike)
        name = file if self.is_path else getattr(file, "name", None)
        self.name = "the file"
        if isinstance(name, str | os.PathLike):
            self.name = os.fsencode(name).decode(errors="replace")
        self._stamp = self._current_stamp()
        self._is_numbered = False

    def read(self, keywords: dict[str, Any]) -> _native.Model:
        if isinstance(ends := keywords.get("pair_columns"), list | tuple):
            keywords["pair_columns"] = ",".join(map(str, ends))
        if self.is_path:
            # To the command, `-` would be standard input.
            model = _native.read_path("./-" if self.name == "-" else self.file, keywords)
        else:
            content = self.file.read()
            if isinstance(content, str):
                content, keywords["encoding"] = content.encode(), None
            model = _native.read_bytes(self.name, content, keywords)
        self._is_numbered = model.format() in _NUMBERED
        return model

    def members(self, names: list[str]) -> Sequence[Any]:
        return list(map(int, names)) if self._is_numbered else names

    def rows(self, names: list[str]) -> Sequence[Any]:
        return self.members(names)

    def is_as_read(self) -> bool:
        """Whether another reading would find the same content."""
        return self._stamp is not None and self._stamp == self._current_stamp()

    def _current_stamp(self) -> tuple[int, ...] | None:
        if not self.is_path or _native.is_url(self.file):
            return None
        status = os.stat(self.file)
        stamp = (status.st_ino, status.st_size, status.st_mtime_ns)
        return stamp if stat.S_ISREG(status.st_mode) else None
