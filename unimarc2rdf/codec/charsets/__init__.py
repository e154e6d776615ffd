"""Character sets."""

from ...findings import Finding


class Charset:
    def decode(self, data: bytes, findings: list[Finding]) -> str:
        return data.decode(errors="replace")
