"""The manual's examples work, and its links lead somewhere."""

import doctest
import re
import shlex
import shutil
import tomllib
from pathlib import Path

import pytest

import solver

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    return [
        pytest.param(text, id=f"{page.name}-{number}")
        for page in PAGES
        for number, text in enumerate(
            re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)
        )
    ]


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    for folder in ("resources/examples", "tests/sheets"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)


@pytest.mark.usefixtures("scratch", "qapp")
@pytest.mark.parametrize("block", blocks("console"))
def test_commands_print_the_lines_shown(command, block):
    for example in block.split("$ lotstream ")[1:]:
        line, *shown = example.splitlines()
        status, out, _ = command(*shlex.split(line))
        assert (status, [one for one in out.splitlines() if one in shown]) == (0, shown)


@pytest.mark.usefixtures("scratch")
@pytest.mark.parametrize("block", blocks("pycon"))
def test_python_examples(block):
    example = doctest.DocTestParser().get_doctest(block, {}, "manual", None, 0)
    assert doctest.DocTestRunner().run(example).failed == 0


@pytest.mark.parametrize("block", blocks("json"))
def test_plans_solve(block):
    assert solver.solve(solver.loads(block)).status == "optimal"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    targets = re.findall(r"\]\(([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_reference_names_the_whole_public_interface():
    reference = (ROOT / "docs" / "reference.md").read_text("utf-8")
    assert [name for name in solver.__all__ if f"`{name}" not in reference] == []


def test_every_package_goes_into_the_wheel():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]
    found = [
        path.parent
        for top in ("solver", "lotstream_gui")
        for path in (ROOT / top).rglob("__init__.py")
    ]
    assert {".".join(path.relative_to(ROOT).parts) for path in found} | {
        "lotstream_gui.resources"
    } == set(listed)
