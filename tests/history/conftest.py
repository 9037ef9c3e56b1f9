import json
from types import SimpleNamespace

import pytest

from basestock.cli import main


@pytest.fixture
def save(tmp_path):
    def write(content, name="sales.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def command(capsys):
    """Run the command, and return its exit status, its JSON and its messages."""

    def run(*words):
        status = main([*map(str, words), "--json"])
        out, messages = capsys.readouterr()
        return SimpleNamespace(status=status, json=out and json.loads(out), messages=messages)

    return run
