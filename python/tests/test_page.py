"""Each block of code in docs/python.md prints the text that follows it."""

import re
from pathlib import Path

PAGE = Path(__file__).resolve().parents[2] / "docs/python.md"


def test_the_page_prints_what_it_quotes(home, monkeypatch, capsys):
    monkeypatch.chdir(home)
    page = PAGE.read_text("utf-8")
    blocks = re.findall(r"```python\n(.*?)```\s*```text\n(.*?)```", page, re.DOTALL)
    assert len(blocks) == page.count("```python") > 0

    names = {}
    for code, quoted in blocks:
        exec(code, names)
        printed = capsys.readouterr().out
        assert [line.rstrip() for line in printed.splitlines()] == quoted.splitlines()
