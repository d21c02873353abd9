"""The package's command behaves as the binary does."""

import os
import signal
import subprocess
from pathlib import Path

import pytest


@pytest.mark.parametrize(
    "line",
    [
        "hgmis --version",
        "hgmis solve --nonsense",
        "hgmis solve missing.hgr",
        "hgmis generate steiner 27 | hgmis solve - --processes 2 -q",
        "hgmis generate steiner 9 -q -o h; echo 1 | hgmis verify h -",
        "hgmis generate random 200000 -q | head -c 2; exit ${PIPESTATUS[0]}",
        "echo a b > $'\\xff.txt'; hgmis solve $'\\xff.txt' -q -o $'\\xfe'; cat $'\\xfe'",
        "hgmis generate steiner 9 -q -o h; hgmis solve h -o set <&- >&- 2>&-; cat set",
        "(ulimit -f 1 -c 0; hgmis generate random 9999 -q > big) 2>&-",
        "echo 1 2000000000 $'\\n1 2' > h.hgr; ulimit -v 500000; hgmis solve h.hgr",
    ],
)
def test_a_line_of_shell(line: str, script: str, tmp_path: Path) -> None:
    def outcome(program: str) -> tuple[int, bytes, bytes]:
        path = {"PATH": f"{Path(program).parent}:{os.defpath}"}
        words = ["bash", "-c", line]
        done = subprocess.run(words, cwd=tmp_path, env=path, capture_output=True, timeout=120)
        return done.returncode, done.stdout, done.stderr

    assert outcome(script) == outcome(os.environ["HGMIS"])


def test_ctrl_c_ends_a_reading_or_a_search(script: str, tmp_path: Path) -> None:
    def start(*words: str | Path) -> subprocess.Popen[bytes]:
        return subprocess.Popen(
            [script, *words],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )

    os.mkfifo(tmp_path / "pipe")
    with start("solve", tmp_path / "pipe") as reading, (tmp_path / "pipe").open("w"):
        reading.send_signal(signal.SIGINT)
        assert reading.communicate(timeout=120) == (b"", b"")
        assert reading.returncode == -signal.SIGINT

    subprocess.run([script, "generate", "steiner", "243", "-o", tmp_path / "h"], check=True)
    with start("solve", tmp_path / "h", "--improve", "100") as search:
        assert search.stderr and any(b"Ctrl-C" in line for line in search.stderr)
        search.send_signal(signal.SIGINT)
        members, words = search.communicate(timeout=120)
        assert search.returncode == 0 and members and b"stopped" in words
