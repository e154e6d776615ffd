"""Checks a few lines of record. SAND and TWAIN are complete records, in which a test changes one thing."""

import tempfile
import textwrap
from pathlib import Path

import unimarc2rdf

SAND = """\
LDR 00000nx##a2200000###45##
001 1
005 20010125120000.0
100 ##$a20010125afrey50######ba0
101 ##$afre
102 ##$aFR
120 ##$aaa
152 ##$aAFNOR
200 #1$aSand$bGeorge$f1804-1876
400 #1$5f$aDupin$bAurore
801 #0$aFR$bXYZ$c20010125
810 ##$aHistoire de ma vie, 1855
"""
FIXED = "010125n|#azannaabn##########|a#aaa######"
TWAIN = f"""\
LDR 00000nz##a2200000n##4500
001 1
005 20010125120000.0
008 {FIXED}
040 ##$aXYZ$beng$erda$cXYZ
100 1#$aTwain, Mark,$d1835-1910
370 ##$cUnited States
400 1#$aClemens, Sam,$d1835-1910
670 ##$aRoughing it, 1872
"""


def changed(record, *lines):
    """Each line takes the place of the fields with its tag. A tag alone deletes them, and + adds a line."""
    gone = {line[:3] for line in lines}
    kept = [line for line in record.splitlines() if line[:3] not in gone]
    new = [line.removeprefix("+") for line in lines if len(line) > 3]
    return "\n".join(sorted(kept + new, key=lambda line: line[:3].replace("LDR", ""))) + "\n"


def fixed(position, code):
    """TWAIN's 008 with another code."""
    return f"008 {FIXED[:position]}{code}{FIXED[position + len(code) :]}"


def check(*files, mlar=False, **options):
    """The summary and the findings, with those of MLAR if asked. Each argument is one file in the line form."""
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{number}.txt") for number in range(len(files))]
        for path, text in zip(paths, files, strict=True):
            path.write_text(textwrap.dedent(text), encoding="utf-8")
        findings = []
        summary = unimarc2rdf.check(paths, on_finding=findings.append, **options)
        return summary, [one for one in findings if mlar or one.code != "mlar-missing"]
