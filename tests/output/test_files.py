import os

import pytest

from unimarc2rdf.errors import ConfigError, OutputError
from unimarc2rdf.output.files import refuse_overlap, whole_file

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs POSIX links, owners and descriptors")


def write(path):
    with whole_file(path) as file:
        file.write(b"new")


def test_a_descriptor_is_written_where_it_stands_also_through_a_link(tmp_path):
    (log := tmp_path / "log").write_bytes(b"old ")
    with log.open("ab") as file:
        (tmp_path / "link").symlink_to(name := f"/dev/fd/{file.fileno()}")
        write(name)
        write(tmp_path / "link")
        refuse_overlap([name, tmp_path / "link"], [])
        for outputs, inputs in (([name], [log]), ([name, log], [])):
            with pytest.raises(ConfigError):
                refuse_overlap(outputs, inputs)
    assert log.read_bytes() == b"old newnew"


def test_a_replaced_file_keeps_its_owner_group_and_mode(tmp_path):
    (path := tmp_path / "out").write_bytes(b"old")
    owner, group = (1234, 5678) if os.geteuid() == 0 else (os.geteuid(), max(os.getgroups(), default=os.getegid()))
    os.chown(path, owner, group)
    path.chmod(0o640)
    write(path)
    status = path.stat()
    assert (path.read_bytes(), status.st_uid, status.st_gid, status.st_mode & 0o777) == (b"new", owner, group, 0o640)


@pytest.mark.parametrize("name", ["loop", "loop/out"])
@pytest.mark.parametrize("action", [write, lambda path: refuse_overlap([path], [])])
def test_a_loop_of_links_is_an_error_that_says_so(tmp_path, name, action):
    (tmp_path / "loop").symlink_to("loop")
    with pytest.raises(OutputError, match="symbolic links"):
        action(tmp_path / name)


def test_the_name_of_a_folder_does_not_become_a_file(tmp_path):
    with pytest.raises(OutputError, match="folder"):
        write(f"{tmp_path}/new/")
