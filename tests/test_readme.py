import re
import shlex
import shutil
from pathlib import Path
from xml.etree import ElementTree

import pytest

from flowkit.cli import main

ROOT = Path(__file__).parents[1]
README = (ROOT / "README.md").read_text(encoding="utf-8")


def words(path):
    return [text.text for text in ElementTree.parse(path).findall(".//{*}text")]


def test_the_example_draws_the_picture(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"```python\n(.*?)```", README, re.DOTALL)[1], names := {})
    assert names["result"].flow == pytest.approx([2, 4, 2])
    assert words("flow.svg") == words(ROOT / "_static" / "flow.svg")


@pytest.mark.parametrize("page", ["README.md", "chapters/reference/command_line.md"])
def test_the_commands_run(tmp_path, monkeypatch, page):
    shutil.copytree(ROOT / "data", tmp_path / "data")
    monkeypatch.chdir(tmp_path)
    text = (ROOT / page).read_text(encoding="utf-8").replace("\\\n", "")
    commands = re.findall(r"^flowkit (solve .*)", text, re.MULTILINE)
    assert {main(shlex.split(command)) for command in commands} == {0}


def test_the_links_lead_to_files():
    assert [link for link in re.findall(r"\]\((.*?)\)", README) if not (ROOT / link).exists()] == []
