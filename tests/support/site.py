"""Runs `unimarc2rdf serve` as a user does, on a free port of loopback, and asks it over HTTP."""

import http.client
import json
import os
import re
import subprocess
import sys
import tempfile
import textwrap
import time
from contextlib import closing, contextmanager
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlencode

import lxml.html

BASE = "https://library.example/authority/"


def until(condition):
    """Wait for something that another process does."""
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.05)
    return found


class Reply(NamedTuple):
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def text(self):
        return self.body.decode()

    @property
    def type(self):
        return self.headers.get_content_type()

    @property
    def json(self):
        return json.loads(self.text)

    def find(self, xpath):
        return lxml.html.fromstring(self.text).xpath(xpath)

    def texts(self, xpath):
        return [" ".join(element.text_content().split()) for element in self.find(xpath)]

    def items(self, section):
        return self.texts(f"//*[@id='{section}']//li")


class Server:
    def __init__(self, process, folder):
        self.process, self.temporary, self._log = process, folder / "tmp", folder / "log"
        until(lambda: "Serving at" in self.log or process.poll() is not None)
        assert process.poll() is None, self.log
        self.url, self.port = re.search(r"(http://127\.0\.0\.1:(\d+))/", self.log).groups()

    @property
    def log(self):
        return self._log.read_text("utf-8")

    def send(self, method, path, body=None, **headers):
        with closing(http.client.HTTPConnection("127.0.0.1", int(self.port), timeout=120)) as connection:
            connection.request(method, path, body, {name.replace("_", "-"): one for name, one in headers.items()})
            response = connection.getresponse()
            return Reply(response.status, response.headers, response.read())

    def get(self, path, parameters=None, **headers):
        return self.send("GET", path + ("?" + urlencode(parameters) if parameters else ""), **headers)

    def post(self, path, parameters, **headers):
        form = "application/x-www-form-urlencoded"
        return self.send("POST", path, urlencode(parameters), content_type=form, **headers)


@contextmanager
def serving(*arguments, records=None):
    """`records` is the text of a file in the line form. Its language of cataloguing is French."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "tmp").mkdir()
        if records:
            (folder / "records.txt").write_text(textwrap.dedent(records), encoding="utf-8")
            arguments = (folder / "records.txt", "--language", "fre", "--base-uri", BASE, *arguments)
        command = [sys.executable, "-m", "unimarc2rdf", "serve", "--port", "0", *map(str, arguments)]
        environment = os.environ | {"TMPDIR": str(folder / "tmp"), "PYTHONUTF8": "1"}
        with open(folder / "log", "wb") as log, subprocess.Popen(command, stderr=log, env=environment) as process:
            try:
                server = Server(process, folder)
                yield server
            finally:
                process.terminate()
        assert "Traceback" not in server.log, server.log
        assert not list(server.temporary.iterdir())
