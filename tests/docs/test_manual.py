"""What the README and the manual show is what the program does."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support.graphs import command, convert

ROOT = Path(__file__).parent.parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL)


def test_the_record_in_the_readme_gives_the_turtle_beside_it():
    (record,), (turtle,) = blocks("README.md", "text"), blocks("README.md", "turtle")
    output = command("convert", "-", input=record.encode()).stdout.decode()
    assert set(turtle.splitlines()) <= set(output.splitlines())
    assert set(record.splitlines()) <= set((ROOT / "examples" / "authorities.txt").read_text("utf-8").splitlines())


@pytest.mark.parametrize("text", blocks("docs/mapping.md", "toml"))
def test_each_mapping_in_the_manual_changes_the_graph(text, tmp_path):
    record = "001 1\n035 ##$a(FR-TOWN)T1\n200 #1$aA$bB\n500 #1$0Voir$aC\n950 ##$aD\n951 ##$aE\n"
    (tmp_path / "local.toml").write_text(text, encoding="utf-8")
    record += "\n001 2\n950 ##$aF\n"
    assert convert(record, mapping=tmp_path / "local.toml").ntriples != convert(record).ntriples


def test_the_convention_in_the_manual(tmp_path):
    (tmp_path / "town.toml").write_text(*blocks("docs/conventions.md", "toml"), encoding="utf-8")
    graph = convert("001 T1\n230 ##$aLa ^Gazette\n950 ##$aFonds", convention=tmp_path / "town.toml")
    assert graph.has(':T1 skos:prefLabel "La Gazette"@fr ; skos:scopeNote "Fonds"@fr')


def test_the_config_in_the_manual(tmp_path):
    (tmp_path / "config.toml").write_text(*blocks("docs/cli.md", "toml"), encoding="utf-8")
    (tmp_path / "local.toml").touch()
    assert command("convert", "-", "--config", tmp_path / "config.toml", input=b"001 1\n250 ##$aA\n").returncode == 0
    assert '"Town authority file"@en' in (tmp_path / "authorities.ttl").read_text("utf-8")


def test_the_python_in_the_manual(tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    done = subprocess.run([sys.executable, "-c", *blocks("docs/api.md", "python")], cwd=tmp_path, capture_output=True)
    assert done.stdout.startswith(b"sand ['Sand']") and done.stderr == b""


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_the_example_passes_its_own_check():
    assert command("check", ROOT / "examples" / "authorities.mrc", "--strict").returncode == 0
