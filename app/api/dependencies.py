"""What routes are handed: the service, the caller, and the parameters that many share."""

from typing import Annotated

from fastapi import Depends, Path, Query, Request

from app.domain.patterns import IDENTIFIER
from app.services.context import Caller, Service
from app.storage.pages import PageRequest


async def _service(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


async def _caller(request: Request) -> Caller:
    return Caller.of(request.state.grant, request.state.warnings.append)


async def _page(
    cursor: Annotated[str | None, Query(max_length=1000)] = None,
    limit: Annotated[int, Query(ge=1, le=10_000)] = 100,
) -> PageRequest:
    return PageRequest(cursor, limit)


TheService = Annotated[Service, Depends(_service)]
TheCaller = Annotated[Caller, Depends(_caller)]
ThePage = Annotated[PageRequest, Depends(_page)]

StationId = Annotated[str, Path(max_length=64, pattern=IDENTIFIER, examples=["example"])]
ChargerId = Annotated[str, Path(max_length=64, pattern=IDENTIFIER, examples=["A"])]
Id = Annotated[str, Path(max_length=100, pattern=IDENTIFIER)]
IdFilter = Annotated[str | None, Query(max_length=100, pattern=r"^[^\x00]*$")]
