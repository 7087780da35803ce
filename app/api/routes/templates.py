from typing import Annotated

from fastapi import APIRouter, Header, Query, Response

from app.api.downloads import download, offers, preferred
from app.formats.exports.schedule import TableName, template
from app.formats.exports.tables import TableFormat

router = APIRouter(prefix="/templates", tags=["Templates"])

_KINDS: tuple[TableFormat, ...] = ("csv", "xlsx")


@router.get("/{table}", response_class=Response, responses={200: offers(*_KINDS)})
def get_template(
    table: TableName,
    kind: Annotated[TableFormat | None, Query(alias="format", description="Or by Accept.")] = None,
    accept: Annotated[str, Header(include_in_schema=False)] = "",
) -> Response:
    """An empty table with every column that an upload may have."""
    kind = kind or preferred(accept, _KINDS)
    return download(template(table, kind), table, kind)
