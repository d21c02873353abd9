"""docs/deployment.md, and a clone in which its commands run."""

import os
import re
import shutil
import signal
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

from commands import PATIENCE, ROOT, run

from tools.bench.process import environment

PAGE = (ROOT / "docs/deployment.md").read_text()
SECTIONS = dict(re.findall(r"^### (.+)\n((?:(?!##).*\n)*)", PAGE, re.M))


def blocks(heading: str, language: str = "sh") -> list[str]:
    return re.findall(rf"```{language}\n(.*?)```", SECTIONS[heading], re.S)


def rows(heading: str) -> dict[str, str]:
    """The commands in a section's table, by their purpose."""
    return dict(
        re.findall(r"^\| (.+?) \|.* `((?:docker|echo|kubectl) .+)`", SECTIONS[heading], re.M)
    )


@dataclass
class Clone:
    """Each command gets a new shell, so none can lean on the variables of an earlier one."""

    folder: Path
    variables: dict[str, str] = field(default_factory=dict)
    # What every shell is started through.
    prefix: tuple[str | Path, ...] = ()

    def check_out(self, source: Path) -> None:
        """Like `git pull`, it keeps Compose's local settings."""
        if source != ROOT:
            shutil.copytree(source, self.folder, dirs_exist_ok=True)
            return
        listing = run("git", "ls-files", "-z", "-co", "--exclude-standard", cwd=ROOT)
        # A stray file would also make Docker compile again.
        for old in self.folder.glob("*"):
            if old.is_dir():
                shutil.rmtree(old)
            elif old.name not in (".env", "docker-compose.override.yml"):
                old.unlink()
        for name in filter(None, listing.split("\0")):
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, self.folder / name)

    def shell(self, script: str) -> list[str | Path]:
        return [*self.prefix, "bash", "-o", "pipefail", "-c", script]

    def __call__(self, script: str, stdin: str = "", timeout: int = PATIENCE) -> str:
        print(f"$ {script}")
        # This ends the shell's children too.
        shell = "timeout", "--verbose", str(timeout), *self.shell(f"set -eu\n{script}")
        return run(*shell, stdin=stdin, env=self.variables, cwd=self.folder, timeout=2 * timeout)

    @contextmanager
    def in_background(self, script: str) -> Iterator[subprocess.Popen[bytes]]:
        process = subprocess.Popen(
            self.shell(script),
            env=environment() | self.variables,
            cwd=self.folder,
            start_new_session=True,
        )
        try:
            yield process
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()

    def follow(self, heading: str) -> str:
        """Runs the commands under a heading."""
        assert blocks(heading)
        return self("".join(blocks(heading)))

    def read(self, name: str) -> str:
        return (self.folder / name).read_text()

    def edit(self, name: str, pattern: str, replacement: str) -> None:
        text, count = re.subn(pattern, replacement, self.read(name), flags=re.M)
        assert count == 1, pattern
        (self.folder / name).write_text(text)
