"""`?dry_run=true` on a change of the depot."""

from typing import Annotated

from fastapi import Query

from app.api.uploads import Preview
from app.services.depot.consequences import Consequences

DryRun = Annotated[bool, Query(description="Say whom this would displace, and store nothing.")]


class ChangePreview(Preview, Consequences):
    """Whom a change would affect. Nothing was stored, and no job was started."""
