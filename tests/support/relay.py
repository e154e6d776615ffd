"""A relay before a store, which records what passes and plays the faults of a network."""

import http.client
import itertools
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple

HANG_UP = "hang up"


class Request(NamedTuple):
    path: str
    headers: dict
    body: bytes

    @property
    def is_update(self):
        return self.headers.get("Content-Type", "").startswith("application/sparql-update")

    def with_body(self, body):
        return self._replace(body=body, headers=self.headers | {"Content-Length": len(body)})


class Relay(ThreadingHTTPServer):
    """`fault(request)` returns None to pass the request on, HANG_UP, or a status, headers and a body."""

    def __init__(self, server):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.server, self.requests, self.fault = server, [], lambda request: None
        self.turn = threading.Lock()  # one request at a time, so that a fault comes where it is meant to

    def arguments(self):
        return self.server.arguments(self.server_port)

    @property
    def updates(self):
        return [request for request in self.requests if request.is_update]

    def fail_update(self, number, answer):
        """Play the fault at that update from now on, counted from 1."""
        numbers = itertools.count(1)
        self.fault = lambda request: answer if request.is_update and next(numbers) == number else None

    def forward(self, request):
        connection = http.client.HTTPConnection("127.0.0.1", self.server.port)
        try:
            connection.request("POST", request.path, request.body, request.headers)
            answer = connection.getresponse()
            kept = ("content-type", "www-authenticate", "x-sparql-maxrows")
            return (
                answer.status,
                {name: value for name, value in answer.getheaders() if name.lower() in kept},
                answer.read(),
            )
        finally:
            connection.close()


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        request = Request(self.path, dict(self.headers), self.rfile.read(int(self.headers.get("Content-Length", 0))))
        with self.server.turn:
            self.server.requests.append(request)
            answer = self.server.fault(request) or self.server.forward(request)
        if answer != HANG_UP:
            status, headers, body = answer
            with suppress(ConnectionError):
                self.send_response(status)
                for name, value in {"Content-Length": len(body), **headers}.items():
                    self.send_header(name, value)
                self.end_headers()
                self.wfile.write(body)

    do_GET = do_POST

    def log_message(self, *arguments):
        pass


@contextmanager
def relayed(server):
    with Relay(server) as relay:
        threading.Thread(target=relay.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield relay
        finally:
            relay.shutdown()
