"""Reading the files that commands are given."""

import json
from pathlib import Path
from typing import Any

from app.domain.errors import InvalidInput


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
