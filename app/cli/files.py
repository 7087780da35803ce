"""Reading the files that commands are given."""

import json
import sys
from pathlib import Path
from typing import Any

from app.domain.doubts import problem_doubts
from app.domain.errors import InvalidInput
from app.domain.problem import Problem


def read_json(path: Path) -> dict[str, Any]:
    try:
        # Given bytes, the parser tells UTF-8, with or without a mark, from UTF-16.
        data = json.loads(path.read_bytes())
    except OSError as error:
        raise InvalidInput.at(str(path), f"cannot be read: {error.strerror}") from None
    except (ValueError, RecursionError) as error:
        raise InvalidInput.at(str(path), f"is not JSON: {error}") from None
    if not isinstance(data, dict):
        raise InvalidInput.at(str(path), "must hold a JSON object")
    return data


def warn_of_doubts(problem: Problem) -> None:
    for doubt in problem_doubts(problem):
        print(f"warning: {doubt}", file=sys.stderr)
