"""Serves the API over HTTP until a signal ends it."""

from types import FrameType

import uvicorn

from app.api.application import create_app
from app.services.context import Service


class Server(uvicorn.Server):
    def __init__(self, service: Service, host: str, port: int) -> None:
        super().__init__(
            uvicorn.Config(create_app(service), host, port, timeout_graceful_shutdown=10)
        )
        self._service = service

    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        # Not uvicorn's own, which raises the signal again and so would skip our clean-up.
        self._service.stopping.set()
        self.force_exit, self.should_exit = self.should_exit, True
