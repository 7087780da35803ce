import json
import re
import shutil
import subprocess

import pytest

from tests.server import CHECKOUT, Server, environment

TUTORIAL = (CHECKOUT / "docs" / "tutorial.md").read_text()


def blocks(language):
    return "".join(re.findall(rf"```{language}\n(.*?)```", TUTORIAL, re.DOTALL))


def values(lines):
    """Parsed, since some releases of jq print 30.0 as 30."""
    return [json.loads(line) for line in lines.splitlines()]


@pytest.mark.slow
@pytest.mark.skipif(not all(map(shutil.which, ["curl", "jq"])), reason="needs curl and jq")
def test_the_tutorials_commands_print_what_it_shows(tmp_path):
    with Server(tmp_path) as server:
        commands = blocks("sh").replace("localhost:8000", f"127.0.0.1:{server.port}")
        printed = subprocess.check_output(
            ["bash", "-e", "-o", "pipefail", "-c", commands],
            env=environment() | {"no_proxy": "127.0.0.1"},
            text=True,
            timeout=150,
        )
    assert values(printed) == values(blocks("text"))
    assert "completed" in values(printed)
