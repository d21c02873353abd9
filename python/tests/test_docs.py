"""The pages' and the docstrings' examples run as written, and print what is shown."""

import doctest
import os
import re
import subprocess
from pathlib import Path
from typing import Any

import hgmis
import pytest

ROOT = Path(__file__).parents[2]
RECIPES = (ROOT / "docs" / "recipes.md").read_text().split("\n## ")[1:]


def blocks(text: str, language: str) -> list[str]:
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


@pytest.fixture(autouse=True)
def beside_the_examples(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("recipe", RECIPES, ids=lambda recipe: recipe.splitlines()[0])
def test_a_recipe(recipe: str, script: str, capsys: pytest.CaptureFixture[str]) -> None:
    [program], [output] = blocks(recipe, "python"), blocks(recipe, "text")
    exec(program, {})
    assert capsys.readouterr().out == output
    for line in blocks(recipe, "sh"):
        path = {"PATH": f"{Path(script).parent}:{os.defpath}"}
        chosen = subprocess.check_output(line, shell=True, env=path, text=True, timeout=120)
        chosen = chosen or Path(line.split()[-1]).read_text()
        assert chosen and all(name in output for name in chosen.splitlines())


def test_the_manual(fleet: str, capsys: pytest.CaptureFixture[str]) -> None:
    page = (ROOT / "docs" / "python.md").read_text().replace("http://127.0.0.1:7700", fleet)
    names: dict[str, Any] = {}
    for program, output in zip(blocks(page, "python"), blocks(page, "text"), strict=True):
        exec(program, names)
        assert capsys.readouterr().out == output


def test_the_docstrings() -> None:
    outcome = doctest.testmod(hgmis)
    assert outcome.failed == 0 and outcome.attempted >= 7
