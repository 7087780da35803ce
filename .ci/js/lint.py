"""Runs Biome and tsc on the pages' JavaScript, but for the files in released.txt, which are older.

With --write, Biome mends what it can.
"""

import json
import subprocess
import sys
from pathlib import Path

from app.api.application import create_app
from app.services.context import ManualQueue, Service
from app.storage.database import Database

HERE = Path(__file__).resolve().parent
CHECKOUT = HERE.parents[1]
TOOLS = CHECKOUT / ".venv" / "js-lint" / "node_modules" / ".bin"
BUILD = CHECKOUT / "build" / "js"


def new_files():
    released = {CHECKOUT / name for name in (HERE / "released.txt").read_text().split()}
    web = CHECKOUT / "app" / "web"
    scripts = {*web.rglob("*.js"), *web.rglob("*.mjs")}
    return sorted(each for each in scripts - released if not each.is_relative_to(web / "vendor"))


def fails(tool, *arguments):
    return subprocess.run([TOOLS / tool, *arguments], cwd=CHECKOUT, check=False).returncode != 0


def main():
    files = new_files()
    # `checkJs` itself would also report on each older file that these import.
    if unmarked := [each for each in files if not each.read_text().startswith("// @ts-check\n")]:
        sys.exit(f"These must begin with `// @ts-check`: {', '.join(map(str, unmarked))}")
    BUILD.mkdir(parents=True, exist_ok=True)
    service = Service(Database(f"sqlite:///{BUILD / 'unused.db'}"), ManualQueue())
    (BUILD / "openapi.json").write_text(json.dumps(create_app(service).openapi()))
    project = {"extends": HERE / "tsconfig.json", "files": [HERE / "globals.d.ts", *files]}
    (BUILD / "tsconfig.json").write_text(json.dumps(project, default=str))
    failures = [
        fails("openapi-typescript", BUILD / "openapi.json", "--output", BUILD / "api.d.ts"),
        fails(
            "biome", "check", "--error-on-warnings", "--config-path", HERE, *sys.argv[1:], *files
        ),
        fails("tsc", "--project", BUILD),
    ]
    sys.exit(any(failures))


if __name__ == "__main__":
    main()
