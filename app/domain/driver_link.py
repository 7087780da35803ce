"""The link that opens one booking to whoever has it."""

import re
import secrets

PREFIX = "/my/"
SECRET = re.compile(r"drv_[0-9a-f]{32}")


def new_link() -> str:
    """A path. The API puts the service's address before it."""
    return f"{PREFIX}drv_{secrets.token_hex(16)}"
