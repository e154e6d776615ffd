"""From the lines of one record, in the manual's notation or a relative of it, to the record."""

import re
from typing import NamedTuple

from ....findings import Finding
from ... import coded
from ...record import DELIMITER, Record
from ..assembly import BLANKS, EMPTY
from ..base import Unreadable, excerpt
from . import copied, mnemonics

_MARKS = r"[0-9#\\^_|.□␢␣·*-]"
LEADER_LINE = (
    r"[ \t]*=?(?:(?:LDR|ldr|LEADER|000(?!.*\$))(?=[\s:=])"
    r"|(?i:(?:record )?label|leader|lab|guide)(?=[\s:=]+(?:[^\sa-z]{5}|.*22)))"
    r"|(?=(?:[0-9]{5}|[ #]{5})[a-z #][a-z0-9 #]{2}[a-z #]{2}22[0-9 #]{5}.{3,7}\s*$)"
)
CONTROL_LINE = r"\s*=?(00[1-9])(?:[:=]?\s|[:=]|$)"
# A tag; then a delimiter after at most two indicators, or two indicators and the text of an unmarked $a.
DATA_LINE = (
    r"\s*(?:=(?=\w{3}\s))?([0-9]{3}|[A-Z][0-9A-Z]{2}|(?<==)[0-9A-Za-z]{3}):?"
    rf"(?:(\s*+(?:[^\s$]\s*+){{0,2}}?)(\$\$|\$|‡|ǂ|▼|\x1f)(?=[^\s$])"
    rf"|(\s*+(?:{_MARKS}\s*+){{0,2}})(\||(?<=\s)_)(?=[a-z0-9])"
    rf"|(?<=[0-9]{{3}})(\s{{1,2}}(?:[#\\_][0-9#\\_]|[0-9][#\\_]|(?:{_MARKS}| ){{2}}(?=\s.*(?:\$|‡|ǂ)[a-z0-9])))"
    r"|(\s+[0-9#\\_|]{2})\s*$)"
)

LINE_END = re.compile("[\r\n\x1d\x1e]+")

_LEADER, _CONTROL, _DATA = map(re.compile, (LEADER_LINE, CONTROL_LINE, DATA_LINE))
_STARTS_WITH_DELIMITER = re.compile(r"\s*[$‡ǂ▼]\w")
_BROKEN_FIELD = re.compile(
    r"=?\w{1,4}\s[^a-zA-Z]{0,5}[$‡ǂ]\w|.{0,8}[0-9]{3}\s[0-9#\\ ]{2}\s?[$‡ǂ]\w|=\w{3}\s|[0-9]{3}\s+[A-Z]"
)
_TYPED_TWICE = re.compile(r"(?<![A-Z0-9 $])\$\$(?=[a-z0-9])")
_FOLDED_AFTER = 45  # no line shorter than this was folded for its length


class Line(NamedTuple):
    """A field as typed. `delimiter` is empty for a control field; otherwise `text` starts with it."""

    tag: str
    indicators: str
    delimiter: str
    text: str


def parse(text: str, findings: list[Finding]) -> Record:
    text = copied.restored(text)
    leader, is_bare, is_marcmaker = "", False, text.lstrip().startswith("=")
    lines: list[Line] = []
    tails: dict[int, list[str]] = {}
    previous, margin = "", 0
    for line in LINE_END.split(text):
        if not line.strip():
            continue
        indent = len(line) - len(line.lstrip())
        if not leader and (found := _LEADER.match(line)):
            leader, is_bare = line[found.end() :], not found[0]
        elif (field := _field(line)) and not (lines and indent > margin + 1 and not field.delimiter):
            lines.append(field)
            margin = indent
        elif lines and lines[-1].delimiter and _continues(line, previous, indent > margin, findings):
            tails.setdefault(len(lines) - 1, []).append(_joint(previous, line) + line.strip())
        elif _BROKEN_FIELD.match(line.strip()) or _STARTS_WITH_DELIMITER.match(line):
            raise Unreadable(f"the line {excerpt(line)} is no field: it needs a tag, indicators and subfields")
        else:
            findings.append(Finding("line-skipped", "warning", f"The line {excerpt(line)} is no field."))
        previous = line
    for at, tail in tails.items():
        lines[at] = lines[at]._replace(text=lines[at].text.rstrip() + "".join(tail))
    if "$$" in text and not is_bare:
        lines = _with_single_delimiters(lines, findings)
    return build(
        leader, lines, blank="\\" if is_marcmaker else "#", is_marcmaker=is_marcmaker, is_exact=is_bare or is_marcmaker
    )


def build(
    leader: str, lines: list[Line], *, blank: str = "#", is_marcmaker: bool = False, is_exact: bool = False
) -> Record:
    if not lines:
        raise Unreadable("it has no fields")
    # `#` is the blank of the manual. Another sign is one only where the leader or the indicators show it to be.
    shown = "#" + blank + leader + "".join(line.indicators for line in lines)
    signs = [sign for sign in BLANKS + "□␢␣" if sign in shown]
    blanks = str.maketrans(dict.fromkeys([*signs, "\xa0"], " "))
    data = [line for line in lines if line.delimiter]
    # Whether a blank follows each code, as in `$a Sand $b George`. It is then no part of the text.
    is_spaced = not is_marcmaker and 2 * sum(line.text[len(line.delimiter) + 1 :][:1].isspace() for line in data) > len(
        data
    )
    cut = [_subfields(line, is_spaced, is_exact) if line.delimiter else [] for line in lines]
    tags = [line.tag for line in lines]
    rough = ["".join(DELIMITER + part for part in parts) or line.text for line, parts in zip(lines, cut, strict=True)]
    record = Record(mnemonics.expand(_leader(leader.translate(blanks))), tags, rough)
    marc21 = coded.is_marc21(record)
    for at, (line, parts) in enumerate(zip(lines, cut, strict=True)):
        if not line.delimiter:
            text = line.text if is_exact or line.tag == "008" else line.text.strip()
            is_coded = line.tag == "008" or (line.tag == "001" and coded.LC_NUMBER.fullmatch(text))
            record.contents[at] = mnemonics.expand(text.translate(blanks) if is_coded else text)
            continue
        content = [_indicators(line.indicators, is_marcmaker)]
        for part in parts:
            end = 1 + coded.coded_length(line.tag, part[0], part[1:], marc21)
            content.append(mnemonics.expand(part[0] + part[1:end].translate(blanks) + part[end:], is_marcmaker))
        record.contents[at] = DELIMITER.join(content) if parts else EMPTY
        if is_marcmaker and "{esc}" in line.text:
            record.contents[at] = mnemonics.unshifted(record.contents[at])
    return record


def _with_single_delimiters(lines: list[Line], findings: list[Finding]) -> list[Line]:
    """In a record that has `$` for its delimiter, `$$` is a slip, unless the first may be a currency: `US$`, `5 $`."""
    delimiters = [line.delimiter for line in lines]
    if delimiters.count("$") < delimiters.count("$$"):
        return lines
    mended = []
    for line in lines:
        text = _TYPED_TWICE.sub("$", line.text) if line.delimiter in ("$", "$$") else line.text
        if text != line.text:
            message = f"Field {line.tag} has $$, which was read as one delimiter."
            findings.append(Finding("field-repaired", "warning", message, line.tag))
            line = line._replace(delimiter="$", text=text)
        mended.append(line)
    return mended


def _field(line: str) -> Line | None:
    found = _DATA.match(line)
    control = _CONTROL.match(line)
    # COMARC has subfields in 001. Anywhere else below 010, a dollar sign is just that.
    if (
        control
        and not (found and (found[2] or "").strip(" \t") and found[3])
        and not re.match(r"\s{2,}\$\w ", line[3:])
    ):
        text = line[control.end() :].replace(DELIMITER, " ")
        return Line(control[1], "", "", re.sub(r"^\s", "", text) if line[0] == "=" else text.lstrip())
    if not found:
        return None
    if delimiter := found[3] or found[5]:
        return Line(found[1], found[2] or found[4] or "", delimiter, delimiter + line[found.end() :])
    rest = line[found.end() :].strip()
    delimiter = next((sign for sign in "‡ǂ" if sign in rest), "$")
    return Line(found[1], found[6] or found[7], delimiter, f"{delimiter}a{rest}" if rest else "")


def _continues(line: str, previous: str, is_indented: bool, findings: list[Finding]) -> bool:
    if _STARTS_WITH_DELIMITER.match(line) or is_indented:
        return True
    if len(previous) < _FOLDED_AFTER or _BROKEN_FIELD.match(line):
        return False
    findings.append(Finding("line-joined", "warning", f"The line {excerpt(line)} was joined to the field above it."))
    return True


def _joint(previous: str, line: str) -> str:
    """A line is folded at a blank, or after a hyphen inside a word."""
    if _STARTS_WITH_DELIMITER.match(line):
        return " " if line.strip()[2:3] == " " else ""
    return "" if re.search(r"\w-$", previous.rstrip()[-2:]) else " "


def _subfields(line: Line, is_spaced: bool, is_exact: bool) -> list[str]:
    """Each subfield as its code and its text."""
    sign = re.escape(line.delimiter)
    text = line.text if line.delimiter == DELIMITER else line.text.replace(DELIMITER, line.delimiter)
    if is_exact and is_spaced:  # yaz does not escape a dollar sign, but it always puts blanks around a delimiter
        parts = re.split(rf"(?:^| ){sign}(?=\S(?: |$))", text)
        if not parts[0]:
            return [part[0] + part[2:] for part in parts[1:]]
    before = r"(?:^|\s)" if line.delimiter == "_" else ""
    code = "[a-z0-9]" if line.delimiter in "|_" else r"[^\W_]|\{U\+"
    parts = re.split(rf"{before}(?:^{sign}|{sign}(?={code}))", text)[1:]
    parts = [part for part in parts if part]
    if is_spaced or (len(parts) > 1 and all(part[1:2] == " " for part in parts)):
        return [part[0] + (part[2:] if part[1:2].isspace() else part[1:]).rstrip() for part in parts]
    # Programs keep the blanks of the data at the end of a line. People leave some there by chance.
    return parts if is_exact or not parts else [*parts[:-1], parts[-1][0] + parts[-1][1:].rstrip()]


def _indicators(typed: str, is_marcmaker: bool) -> str:
    """`typed` is all that stands between the tag and the first delimiter."""
    marks = "".join(typed.split())
    if len(marks) == 1:  # the other is a real blank, so the position tells which is which
        after_tag = typed[2:] if is_marcmaker else typed[1:] if typed[0].isspace() and len(typed) > 2 else typed
        marks = marks + " " if after_tag[:1] == marks or after_tag[1:2] != marks else " " + marks
    return re.sub(r"[#\\^_.□␢␣·*-]", " ", marks).ljust(2)


def _leader(typed: str) -> str:
    """`typed` is all that follows the word for the leader. Its own blanks at either end may have been lost."""
    typed = re.sub(r"\s", " ", typed.lstrip(":="))
    middle = re.search(r"(?<=\D)22", typed)
    if re.match(r" *\d{5}[a-z]{2} ?[a-z]?22", typed):  # its runs of blanks were collapsed
        return typed.strip()
    if middle and middle.start() >= 10 and not typed[: middle.start() - 10].strip(" :="):
        return typed[middle.start() - 10 :].rstrip().ljust(24)
    leader = typed.strip()
    return f"     {leader}".ljust(24) if re.match("[a-z]{2}...22", leader) else leader
