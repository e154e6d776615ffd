import pytest


@pytest.fixture(scope="session")
def large(tmp_path_factory):
    """Enough records for workers, with links, findings, rejections and replacements that cross the chunks."""
    records = [
        f"001 {n % 4400}\n"
        + (f"250 ##$aSujet {n}\n" if n % 700 else "300 0#$aSans vedette\n")
        + f"450 ##$aТема {n}\n550 ##$3{n // 3}$5g\n550 ##$aSujet {n * 7 % 5000}\n550 ##$3x{n % 900}$aAbsent {n}\n"
        for n in range(1, 4500)
    ]
    path = tmp_path_factory.mktemp("large") / "records.txt"
    path.write_text("\n".join(records), encoding="utf-8")
    return path
