"""Finds the target of every link. A wrong link is worse than a placeholder, so only a sole candidate counts.

Each step works on all links at once, and candidates are counted once for each number or heading, so that
many namesakes cost no more than as many different names.
"""

import sqlite3

from ..model import AGENT
from .rows import DELETED_RANK

# Of two records with one 001 the later wins, and the earlier is as if it had never been read.
_REPLACE = """
CREATE INDEX records_by_name ON records (name);
CREATE TABLE replaced (n INTEGER PRIMARY KEY, successor);
INSERT INTO replaced
    SELECT n, (SELECT min(n) FROM records later WHERE later.name = r.name AND later.n > r.n) AS successor
    FROM (SELECT name, max(n) AS winner FROM records GROUP BY name HAVING count(*) > 1) JOIN records r USING (name)
    WHERE n < winner;
-- A record keeps its type and its date of entry for life, so one that changes them is not the same record.
CREATE TABLE replacing (n INTEGER PRIMARY KEY, fault, earlier, heading);
INSERT INTO replacing SELECT * FROM (
    SELECT new.n, CASE
        WHEN new.source = old.source THEN 'id-repeated'
        WHEN '' NOT IN (new.heading, old.heading) AND new.heading != old.heading
            AND (new.type != old.type OR '' NOT IN (new.created, old.created) AND new.created != old.created)
            THEN 'id-reused'
        WHEN new.modified != new.created AND new.modified < substr(old.modified, 1, length(new.modified))
            THEN 'update-older'
    END AS fault, old.n, old.heading
    FROM replaced JOIN records old USING (n) JOIN records new ON new.n = successor
) WHERE fault IS NOT NULL;
-- A file that replaces records of another is its update, and may be too small to show whose numbers it holds.
UPDATE owners SET agency = known.agency, borrowed = known.borrowed FROM (
    SELECT later.source, agency, borrowed, min(earlier.n) FROM replaced JOIN records earlier USING (n)
    JOIN owners USING (source) JOIN records later ON later.n = successor
    WHERE agency IS NOT NULL GROUP BY later.source
) AS known WHERE owners.agency IS NULL AND owners.source = known.source;
DELETE FROM records WHERE n IN (SELECT n FROM replaced);
DELETE FROM numbers WHERE n IN (SELECT n FROM replaced);
DELETE FROM links WHERE n IN (SELECT n FROM replaced);
DELETE FROM headings WHERE EXISTS (SELECT 1 FROM replaced) AND n IN (SELECT n FROM replaced);
"""

_CONTESTED = """
CREATE INDEX numbers_by_name ON numbers (name, source, rank);
CREATE TABLE contested (n, name, PRIMARY KEY (n, name)) WITHOUT ROWID;
INSERT INTO contested
    SELECT n, name FROM (SELECT name, source FROM numbers WHERE rank < 2 GROUP BY name, source HAVING count(*) > 1)
    JOIN numbers USING (name, source) WHERE rank < 2;
"""

# In a file that numbers its records itself, a heading may stand in for a borrowed number.
_OWNED = """
UPDATE links SET abroad = :agency || ' ' || number, spare = :agency || ' ' || number,
    fits = iif(:borrowed, NULL, fits)
WHERE n BETWEEN :first AND :last AND instr(fits, ' ' || :agency || ' ')
"""
_BORROWED = "UPDATE links SET fits = NULL WHERE n BETWEEN :first AND :last AND fits IS NOT NULL"

# The record has another number at the agency of the link, so it is not the one that is meant.
_IS_ANOTHER = """(links.abroad IS NOT NULL AND EXISTS (
    SELECT 1 FROM numbers x WHERE x.n = {n} AND x.rank != 2
    AND substr(x.name, 1, instr(x.name, ' ')) = substr(links.abroad, 1, instr(links.abroad, ' '))
) AND NOT EXISTS (SELECT 1 FROM numbers x WHERE x.n = {n} AND x.name = links.abroad))"""

_BY_ID = f"""
UPDATE links SET target = r.n, way = 'id' FROM records r
WHERE r.name = links.number AND NOT {_IS_ANOTHER.format(n="r.n")};
"""

# Of the records with that number: a live one before a deleted one, one of the same file before any other, and
# one that comes from the agency before one that only knows its counterpart there.
_BY_NUMBER = f"""
CREATE TABLE holders (name, source, rank, n, claims, PRIMARY KEY (name, source, rank)) WITHOUT ROWID;
INSERT INTO holders
    SELECT name, source, rank, min(n), count(*) FROM numbers
    WHERE name IN (SELECT abroad FROM links WHERE target IS NULL) GROUP BY name, source, rank;
UPDATE links SET (target, way, fault) = (
    SELECT iif(sum(claims) = 1, min(h.n), NULL), 'number', iif(sum(claims) = 1, NULL, 'ambiguous')
    FROM records r, holders h WHERE r.n = links.n AND h.name = links.abroad
    GROUP BY rank = {DELETED_RANK}, h.source != r.source, rank
    ORDER BY rank = {DELETED_RANK}, h.source != r.source, rank LIMIT 1
) WHERE target IS NULL AND role NOT IN ('system', 'counterpart') AND NOT (implied AND role = 'successor')
    AND abroad IN (SELECT name FROM holders);
"""

# A deleted record that names no heir has one in the live record that lists its number as cancelled.
_HEIRS = f"""
UPDATE links SET (target, way) = (
    SELECT iif(count(*) = 1, min(h.n), NULL), 'number' FROM numbers h
    WHERE h.name = links.abroad AND h.cancelled AND h.rank != {DELETED_RANK}
) WHERE implied AND role = 'successor';
"""

# A number in another letter case is the same number, if the heading is also the same.
_IN_ANY_CASE = """
CREATE TABLE lettered (number, key, n, claims, PRIMARY KEY (number, key)) WITHOUT ROWID;
INSERT INTO lettered
    SELECT lower(name), key, min(n), count(*) FROM headings CROSS JOIN records USING (n)
    WHERE key IN (SELECT key FROM links WHERE abroad IS NULL AND target IS NULL AND number GLOB '*[A-Za-z]*')
    GROUP BY 1, 2;
UPDATE links SET target = s.n, way = 'id' FROM lettered s
WHERE EXISTS (SELECT 1 FROM lettered) AND target IS NULL AND s.number = lower(links.number) AND s.key = links.key
    AND claims = 1;
"""

# A bare number of the file's own beats the heading. Free text has no type, and may name a heading of any. A name is
# of no system, and the records of the tracing's own system and language go before all others. Of those others, a
# subject counts only where neither its system nor its language is known to be another.
_BY_HEADING = f"""
CREATE TABLE namesakes (key, type, named, system, language, n, claims, PRIMARY KEY (key, type, named, system, language))
    WITHOUT ROWID;
INSERT INTO namesakes
    SELECT key, h.type, named, system, language, min(n), count(*) FROM headings h CROSS JOIN records USING (n)
    WHERE key IN (SELECT key FROM links WHERE target IS NULL AND fits IS NULL) GROUP BY 1, 2, 3, 4, 5;
INSERT INTO namesakes
    SELECT key, wanted, named, system, language, min(n), sum(claims)
    FROM (SELECT DISTINCT key, type AS wanted FROM links WHERE type IN ('', '{AGENT}')) CROSS JOIN namesakes USING (key)
    WHERE wanted = '' OR type IN ('person', 'body', 'family') GROUP BY 1, 2, 3, 4, 5;
"""
_SOLE_NAMESAKE = f"""
UPDATE links SET (target, way, fault) = (
    SELECT iif(sum(claims) = 1 AND NOT {_IS_ANOTHER.format(n="s.n")}, s.n, NULL), 'heading',
        iif(sum(claims) > 1, 'ambiguous', NULL)
    FROM records own CROSS JOIN namesakes s
    WHERE own.n = links.n AND s.key = links.key AND s.type = links.type AND ({{candidates}})
) WHERE target IS NULL AND fault IS NULL AND fits IS NULL AND key IN (SELECT key FROM namesakes);
"""
_BY_HEADING += _SOLE_NAMESAKE.format(candidates="s.language = own.language AND (s.system = own.system OR s.named)")
_BY_HEADING += _SOLE_NAMESAKE.format(
    candidates="""s.named OR (s.system = own.system OR '' IN (s.system, own.system))
        AND (s.language = own.language OR '' IN (s.language, own.language))"""
)

# A record without a number has the address that a placeholder of its heading would get.
_PLACEHOLDERS = """
DELETE FROM links WHERE implied AND (target IS NULL OR target = n);
UPDATE links SET (target, way) = (SELECT n, 'heading' FROM records WHERE name = links.spare), fault = NULL
WHERE target IS NULL AND spare GLOB 'heading *' AND EXISTS (SELECT 1 FROM records WHERE name = links.spare);
UPDATE links SET target = spare,
    way = CASE WHEN spare = abroad THEN 'agency' WHEN spare = number THEN 'absent-id' ELSE 'absent-heading' END
WHERE target IS NULL;
UPDATE links SET fault = 'self' WHERE target = n;
UPDATE links SET role = iif(typeof(target) = 'integer', 'link', 'system') WHERE role = 'either';
"""

# Agencies use "narrower" for the members of an orchestra: names of different kinds are only related.
# What is not a concept has no place in the hierarchy.
_ONLY_RELATED = """
UPDATE links SET relation = 'related'
WHERE relation != 'related' AND EXISTS (
    SELECT 1 FROM records own LEFT JOIN records other ON typeof(links.target) = 'integer' AND other.n = links.target
    WHERE own.n = links.n AND (
        own.state != 'live' OR other.state = 'reference'
        OR own.grp != '' AND coalesce(other.grp, links.grp) NOT IN ('', own.grp)
    )
);
"""

_COMPLETE = """
CREATE TABLE inverse (n, relation, origin, name, PRIMARY KEY (n, relation, origin)) WITHOUT ROWID;
INSERT OR IGNORE INTO inverse
    SELECT target, CASE relation WHEN 'broader' THEN 'narrower' WHEN 'narrower' THEN 'broader' ELSE relation END,
        l.n, own.name
    FROM links l JOIN records own USING (n) JOIN records other ON other.n = l.target
    WHERE role = 'link' AND typeof(target) = 'integer' AND coalesce(fault, '') NOT IN ('self', 'S27')
        AND own.state = 'live' AND other.state = 'live'
    ORDER BY 1;
-- A placeholder is labelled by the first tracing that has text. Those that every profile has come first.
CREATE TABLE describing (n, i, PRIMARY KEY (n, i)) WITHOUT ROWID;
INSERT INTO describing
    SELECT n, i FROM (
        SELECT n, i, min(((role = 'entity') << 62) + (n << 24) + i) FROM links
        WHERE typeof(target) = 'text' AND worded GROUP BY target
    ) ORDER BY n, i;
"""


def resolve(db: sqlite3.Connection) -> None:
    db.executescript(_REPLACE + _CONTESTED)
    owned = db.execute("SELECT agency, borrowed, first, last FROM owners WHERE agency IS NOT NULL").fetchall()
    for agency, borrowed, first, last in owned:
        file = {"agency": agency, "borrowed": borrowed, "first": first, "last": last}
        db.execute(_OWNED, file)
        if borrowed:
            db.execute(_BORROWED, file)
    db.executescript(_BY_ID + _BY_NUMBER + _HEIRS + _IN_ANY_CASE + _BY_HEADING + _PLACEHOLDERS + _ONLY_RELATED)


def complete(db: sqlite3.Connection) -> None:
    """Add the other direction of the links that stand, and choose the label of each placeholder."""
    db.executescript(_COMPLETE)
