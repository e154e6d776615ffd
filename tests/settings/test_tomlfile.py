import pytest

from unimarc2rdf.errors import ConfigError
from unimarc2rdf.settings.tomlfile import read_toml


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "a.toml").write_bytes(text.encode(encoding))
        return read_toml(tmp_path / "a.toml")

    return read


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_as_windows_saves_it(read, encoding):
    assert read('title = "Autorités"\r\n\x1a', encoding) == {"title": "Autorités"}


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (r'output = "C:\Users\ada\out.ttl"', "Windows path in single quotes"),
        (r'output = "D:\data\out.ttl"', "Windows path"),
        (r'output = "C:\temp\new.ttl"', "Windows path"),
        (r'mapping = ["a.toml", "rules\new.toml"]', "Windows path"),
        (r'store = "data\triples"', "Windows path"),
        (r'store = "data\"', "Windows path"),
        ("title = “Names”", "curly quotes"),
        ('title = "Names”', "curly quotes"),
        ("title = « Noms »", "curly quotes"),
        ('title\xa0= "Names"', "no-break"),
        ('base–uri = "x"', "dash"),
        ("strict = True", "small letters"),
        ('title: "Names"', "Write ="),
        ("```toml", "Markdown"),
        ("; note", "starts with #"),
        ("base-uri = https://a.example/", "needs quotes"),
    ],
)
def test_a_slip_is_named_with_its_line(read, line, words):
    with pytest.raises(ConfigError, match=f"line 2.*{words}"):
        read(f"jobs = 1\n{line}\nquiet = true\n")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        (r"'C:\temp\new.ttl'", r"C:\temp\new.ttl"),
        (r'"C:\\temp\\new.ttl"', r"C:\temp\new.ttl"),
        (r'"one\ntwo" # "C:\temp"', "one\ntwo"),
        ('"“Names”"', "“Names”"),
    ],
)
def test_sound_text_is_left_alone(read, typed, meant):
    assert read(f"title = {typed}") == {"title": meant}
