"""Debian's OpenRefine on loopback, driven by the commands that its own pages send."""

import json
import os
import signal
import subprocess
from contextlib import contextmanager, suppress
from pathlib import Path

import httpx

from .servers import free_ports
from .site import until


class OpenRefine:
    def __init__(self, client):
        self._client, self._project = client, None

    def is_up(self):
        with suppress(httpx.TransportError):
            return self._client.get("get-version").is_success

    def _post(self, command, **content):
        token = self._client.get("get-csrf-token").json()["token"]
        parameters = {"csrf_token": token} | ({"project": self._project} if self._project else {})
        return self._client.post(command, params=parameters, **content)

    def _get(self, command, **parameters):
        return self._client.get(command, params={"project": self._project, **parameters}).json()

    def create(self, table):
        """A project of tab-separated lines, the first of which names the columns."""
        options = json.dumps({"encoding": "UTF-8", "separator": "\t", "headerLines": 1})
        form = {"project-name": "cells", "format": "text/line-based/*sv", "options": options}
        reply = self._post(
            "create-project-from-upload", data=form, files={"project-file": ("cells.tsv", table.encode())}
        )
        self._project = httpx.URL(reply.headers["location"]).params["project"]

    def command(self, name, **form):
        form = {key: one if isinstance(one, str) else json.dumps(one) for key, one in form.items()}
        reply = self._post(name, data=form | {"engine": '{"facets": [], "mode": "row-based"}'}).json()
        assert reply["code"] in ("ok", "pending"), reply
        until(lambda: not self._get("get-processes")["processes"])
        return reply

    def columns(self):
        """For each column: its values, and the records that its cells are matched to."""
        reply, columns = self._get("get-rows", start=0, limit=1000), {}
        for column in self._get("get-models")["columnModel"]["columns"]:
            at = column["cellIndex"]
            cells = [(row["cells"][at : at + 1] or [None])[0] or {} for row in reply["rows"]]
            matches = [reply["pool"]["recons"].get(cell.get("r"), {}).get("m", {}).get("id") for cell in cells]
            columns[column["name"]] = [cell.get("v") for cell in cells], matches
        return columns


@contextmanager
def openrefine(program, folder):
    """It has none of its extensions, which know of Wikidata and Google, and can resolve no name but localhost."""
    installed, webapp = Path("/usr/share/openrefine/webapp"), folder / "webapp"
    (webapp / "extensions").mkdir(parents=True)
    subprocess.run(["cp", "-RL", installed / "modules", installed / "WEB-INF", webapp], check=True)
    (folder / "hosts").write_text("127.0.0.1 localhost\n")
    java = f"-Djdk.net.hosts.file={folder}/hosts -Duser.home={folder} -Djava.io.tmpdir={folder} -XX:TieredStopAtLevel=1"
    environment = {"PATH": os.environ["PATH"], "HOME": str(folder), "LANG": "C.UTF-8", "JAVA_TOOL_OPTIONS": java}
    (port,) = free_ports(1)
    command = [program, "-i", "127.0.0.1", "-p", str(port), "-m", "256M", "-w", webapp, "-d", folder / "data"]
    command += ["-x", "refine.headless=true"]
    with open(folder / "log", "wb") as log:
        process = subprocess.Popen(command, env=environment, stdout=log, stderr=log, start_new_session=True)
    try:
        with httpx.Client(base_url=f"http://127.0.0.1:{port}/command/core/", trust_env=False, timeout=120) as client:
            refine = OpenRefine(client)
            until(lambda: process.poll() is not None or refine.is_up())
            assert process.poll() is None, (folder / "log").read_text()
            yield refine
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)  # the script, and the Java that it started
        process.wait()
