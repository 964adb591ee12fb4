"""HTTP for one browser on this machine. No route reads a file by a name that a request gives."""

import json
import re
import socket
import sys
from collections.abc import Callable, Mapping
from contextlib import suppress
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from socketserver import TCPServer
from typing import Any

from optikit.errors import InputError, OptikitError

Call = Callable[[dict[str, Any]], Any]
HOST, USUAL_PORT = "127.0.0.1", 8765
_OWN_HOST = re.compile(r"(127\.0\.0\.1|localhost)(:\d{1,5})?", re.IGNORECASE)  # a tunnel may change the port
_LONGEST_BODY = 65_536


class Server(ThreadingHTTPServer):
    """Gives `page()` at /, and answers a JSON POST to each path of `calls` in JSON."""

    block_on_close = False
    allow_reuse_port = False

    def __init__(self, page: Callable[[], bytes], calls: Mapping[str, Call], port: int) -> None:
        self.page, self.calls = page, calls
        super().__init__((HOST, port), _Handler)

    def server_bind(self) -> None:
        if sys.platform == "win32":  # there SO_REUSEADDR lets a second server take a port that is in use
            self.allow_reuse_address = False
            self.socket.setsockopt(socket.SOL_SOCKET, socket.SO_EXCLUSIVEADDRUSE, 1)
        TCPServer.server_bind(self)  # without HTTPServer's look-up of this machine's name

    @property
    def url(self) -> str:
        return f"http://{HOST}:{self.server_address[1]}/"


def listen(page: Callable[[], bytes], calls: Mapping[str, Call], port: int | None) -> Server:
    """On the port given; or else on the usual one, or any that is free."""
    if port is None:
        with suppress(OSError):
            return Server(page, calls, USUAL_PORT)
    try:
        return Server(page, calls, port or 0)
    except OSError as error:
        raise InputError(
            f"cannot listen on port {port}: {error.strerror}. Choose another with --port."
        ) from None


def _worded(error: Exception) -> str:
    return str(error) if isinstance(error, OptikitError) else f"{type(error).__name__}: {error}"


class _Handler(BaseHTTPRequestHandler):
    server: Server
    timeout = 30

    def do_GET(self) -> None:
        if self._is_foreign():
            return
        if self.path.partition("?")[0] != "/":
            return self._refuse(HTTPStatus.NOT_FOUND, "There is only the page at /.")
        try:
            self._send(HTTPStatus.OK, self.server.page(), "text/html")
        except Exception as error:
            self._refuse(HTTPStatus.CONFLICT, _worded(error))

    def do_POST(self) -> None:
        if self._is_foreign():
            return
        if self.path not in self.server.calls:
            return self._refuse(HTTPStatus.NOT_FOUND, "There is no such call.")
        if (request := self._request()) is None:
            return self._refuse(
                HTTPStatus.BAD_REQUEST, f"Send a JSON object of at most {_LONGEST_BODY} bytes."
            )
        try:
            answer = self.server.calls[self.path](request)
        except Exception as error:  # an impossible design is an answer too, and so is a fault in a model
            answer = {"error": _worded(error)}
        self._send(HTTPStatus.OK, json.dumps(answer).encode(), "application/json")

    def _is_foreign(self) -> bool:
        """Refuses a name that only resolves here (DNS rebinding), and what another site's page asks for."""
        hosts = self.headers.get_all("Host", [])
        own = (
            len(hosts) == 1
            and _OWN_HOST.fullmatch(hosts[0])
            and self.headers.get("Origin") in (None, f"http://{hosts[0]}")
            and self.headers.get("Sec-Fetch-Site") in (None, "none", "same-origin")
        )
        if not own:
            self._refuse(
                HTTPStatus.FORBIDDEN, f"This server answers only its own page. Open {self.server.url}"
            )
        return not own

    def _request(self) -> dict[str, Any] | None:
        with suppress(ValueError, RecursionError):
            length = int(self.headers.get("Content-Length", ""))
            if self.headers.get_content_type() == "application/json" and 0 <= length <= _LONGEST_BODY:
                request = json.loads(self.rfile.read(length))
                return request if isinstance(request, dict) else None
        return None

    def _refuse(self, status: HTTPStatus, reason: str) -> None:
        self._send(status, reason.encode(errors="replace"), "text/plain")

    def _send(self, status: HTTPStatus, body: bytes, kind: str) -> None:
        self.send_response(status)
        for name, value in {
            "Content-Type": f"{kind}; charset=utf-8",
            "Content-Length": str(len(body)),
            "Cache-Control": "no-store",
            "Content-Security-Policy": "frame-ancestors 'none'",
            "Cross-Origin-Resource-Policy": "same-origin",
            "X-Content-Type-Options": "nosniff",
        }.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def handle(self) -> None:
        with suppress(ConnectionError):  # the tab was closed
            super().handle()

    def log_message(self, format: str, *args: Any) -> None:
        """The terminal has no use for a line a request."""
