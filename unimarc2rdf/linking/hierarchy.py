"""Judges the hierarchy as a whole: its cycles, its top concepts, and related links within one line (SKOS S27)."""

import sqlite3

from .reachability import Reachability

# Placeholders are nodes too: two records are in one line if one is below a placeholder and the other above it.
_EDGES = """
CREATE VIEW steps AS
    SELECT n, i, iif(relation = 'broader', n, target) AS child, iif(relation = 'broader', target, n) AS parent
    FROM links WHERE role = 'link' AND relation != 'related' AND target != n;
CREATE TABLE nodes (id INTEGER PRIMARY KEY, target UNIQUE);
INSERT INTO nodes (target) SELECT child FROM steps UNION SELECT parent FROM steps;
CREATE TABLE edges (parent, child, PRIMARY KEY (parent, child)) WITHOUT ROWID;
INSERT OR IGNORE INTO edges
    SELECT p.id, c.id FROM steps JOIN nodes p ON p.target = parent JOIN nodes c ON c.target = child ORDER BY 1, 2;
CREATE TABLE tops (n INTEGER PRIMARY KEY);
INSERT INTO tops
    SELECT r.n FROM nodes JOIN records r ON typeof(target) = 'integer' AND r.n = target
    WHERE state = 'live' AND id NOT IN (SELECT child FROM edges);
CREATE TABLE faults (n, i, fault);
"""

_RELATED = """
SELECT l.n, l.i, a.id, b.id FROM links l JOIN nodes a ON a.target = l.n JOIN nodes b ON b.target = l.target
WHERE role = 'link' AND relation = 'related' AND l.target != l.n
"""
_STEPS = "SELECT n, i, p.id, c.id FROM steps JOIN nodes p ON p.target = parent JOIN nodes c ON c.target = child"


def judge(db: sqlite3.Connection) -> None:
    db.executescript(_EDGES)
    nodes, edges = db.execute("SELECT (SELECT count(*) FROM nodes), (SELECT count(*) FROM edges)").fetchone()
    if not edges:
        return
    with Reachability(nodes, edges, db.execute("SELECT parent, child FROM edges")) as graph:
        above, record = graph.above, "INSERT INTO faults VALUES (?, ?, ?)"
        db.executemany(record, ((n, i, "S27") for n, i, a, b in db.execute(_RELATED) if above(a, b) or above(b, a)))
        if graph.cyclic:
            db.executemany(record, ((n, i, "cycle") for n, i, a, b in db.execute(_STEPS) if graph.together(a, b)))
    db.execute("UPDATE links SET fault = f.fault FROM faults f WHERE f.n = links.n AND f.i = links.i")
