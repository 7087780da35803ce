"""Serves the API over HTTP until a signal ends it."""

import asyncio
from types import FrameType

import uvicorn

from app.api.application import create_app
from app.services.context import Service


class Server(uvicorn.Server):
    def __init__(self, service: Service, host: str, port: int) -> None:
        config = uvicorn.Config(
            create_app(service),
            host,
            port,
            # httptools would save 0.2 ms, but it takes headers of any size, and loses the body of
            # a request that offers an upgrade to HTTP/2, as Java's client and `curl --http2` do.
            http="h11",
            # Pings keep a proxy from closing a charger's socket, but many never answer one.
            ws="websockets-sansio",
            ws_ping_interval=60,
            ws_ping_timeout=None,
            ws_max_size=2**20,
            ws_per_message_deflate=False,
            lifespan="off",
            log_config=None,
            access_log=False,
            # Longer than clients and proxies keep a connection, so that they are the ones to close.
            timeout_keep_alive=75,
            timeout_graceful_shutdown=10,
        )
        super().__init__(config)
        self._service = service

    async def main_loop(self) -> None:
        """uvicorn's own wakes ten times a second. A tick numbered 0 renews the `Date` header."""
        while not (await self.on_tick(0) or self._service.stopping.is_set()):
            await asyncio.sleep(0.5)

    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        # Not uvicorn's own, which raises the signal again and so would skip our clean-up.
        self._service.stopping.set()
        self.force_exit, self.should_exit = self.should_exit, True
