"""No command of the page goes untested unnoticed."""

from pathlib import Path

from page import SECTIONS, blocks, rows


def test_the_tests_name_every_step() -> None:
    tests = "".join(file.read_text() for file in Path(__file__).parent.glob("test_*.py"))
    steps = [*filter(blocks, SECTIONS), *(row for heading in SECTIONS for row in rows(heading))]
    # The fixture `image` builds it, and there is no registry to push it to.
    steps.remove("Push the image")
    assert [step for step in steps if f'"{step}"' not in tests] == []
