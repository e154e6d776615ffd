"""Files, and dumps that must be downloaded first."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from pathlib import Path

from .. import codec
from ..errors import InputError
from ..findings import Finding
from ..settings.login import Login
from ..settings.options import is_address
from .service import shown

# Called with the stage, how much of it is done, and the whole if that is known.
Progress = Callable[[str, int, int | None], None]


def batches(
    files: Sequence[str], folder: Path, encoding: str | None, login: Login, timeout: float, progress: Progress
) -> Iterator[codec.Batch | Finding]:
    """As `codec.batches`. Dumps are saved in `folder`, and the login is for the host of the first."""
    saved = {file: str(folder / f"{at}.dump") for at, file in enumerate(files) if is_address(file)}
    if saved:
        from .client import Client

        with closing(Client(next(iter(saved)), login, timeout)) as client:
            for address, path in saved.items():
                with open(path, "wb") as file:
                    client.download(address, file, lambda done, total: progress("downloading", done, total))

    def named(text: str) -> str:
        for address, path in saved.items():
            text = text.replace(path, shown(address))
        return text

    paths = [saved.get(file, file) for file in files]
    total = codec.total_size(paths)
    try:
        for batch in codec.batches(paths, encoding=encoding):
            if isinstance(batch, Finding):
                yield batch._replace(message=named(batch.message), file=batch.file and named(batch.file))
            else:
                batch.file = named(batch.file)
                yield batch
                progress("reading", batch.progress, total)
    except InputError as error:
        raise InputError(named(str(error))) from None
