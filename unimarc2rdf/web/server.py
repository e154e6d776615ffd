"""Listens, and runs the application on uvicorn."""

import socket
from collections.abc import Callable

import uvicorn

from ..errors import ConfigError
from .app import Application
from .editions import Editions
from .visit import Site


def listen(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family, backlog=1024)
    except (OSError, OverflowError, UnicodeError, TypeError) as error:
        reason = str(getattr(error, "strerror", None) or error).partition(" (while")[0]
        raise ConfigError(f"Cannot listen on {host}, port {port}: {reason}. Choose another --port or --host.") from None
    # Else the body of an answer waits 40 ms behind its head. Connections inherit this.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def run(listener: socket.socket, site: Site, editions: Editions, started: Callable[[], None]) -> None:
    """Serve until a signal comes, which is raised again once the requests under way are answered."""

    class Server(uvicorn.Server):
        async def startup(self, sockets: list[socket.socket] | None = None) -> None:
            await super().startup(sockets)
            started()

        async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
            editions.current.queries.close()  # nobody waits for a long query
            editions.current.downloads.close()
            await super().shutdown(sockets)

    config = uvicorn.Config(
        Application(site, editions),
        interface="asgi3",
        lifespan="off",
        ws="none",
        log_level="error",
        access_log=False,
        server_header=False,
        timeout_graceful_shutdown=10,
    )
    Server(config).run([listener])
