"""What the file of an index holds. This is a stored format: raise FORMAT with any change to it or to `words`."""

import unicodedata
from importlib.metadata import version

import msgspec

FORMAT = 1
# The ranks of a form.
HEADING, VARIANT, HIDDEN, DELETED = range(4)
LIST_LENGTH = 100  # of a list on one page
SITEMAP_PART = 50_000
# Other records add to these, so that they can be of any length.
LISTS = ("skos:broader", "skos:narrower", "skos:related")
# These two are kept for each of their members.
TOPS, WORKS = "skos:hasTopConcept", "works"

# The id of a form is its rank, its entry and its place there. So the words give the likeliest forms first, and tell
# how many entries they find, without a look at another table.
RANK_SHIFT, ENTRY_SHIFT = 52, 20
ENTRY_MASK = (1 << RANK_SHIFT - ENTRY_SHIFT) - 1

TABLES = f"""
PRAGMA user_version = {FORMAT};
CREATE TABLE about (json);
CREATE TABLE entries (id INTEGER PRIMARY KEY, address, name, state, kind, text, tag, began, ended, modified, narrower,
                      place, filing);
CREATE TABLE forms (id INTEGER PRIMARY KEY, entry, rank, kind, text, tag, key, name, letter, filing, tags);
CREATE VIRTUAL TABLE words USING fts5(
    text, content = '', columnsize = 0, prefix = '1 2 3 4', tokenize = "ascii tokenchars '+#'");
CREATE TABLE vocabulary (word PRIMARY KEY, count) WITHOUT ROWID;
CREATE TABLE numbers (key, entry INTEGER, agency, term, PRIMARY KEY (key, entry, agency, term)) WITHOUT ROWID;
CREATE TABLE crowded (subject PRIMARY KEY, counts) WITHOUT ROWID;
CREATE TABLE lists (subject, term, filing, target, roles, PRIMARY KEY (subject, term, filing, target)) WITHOUT ROWID;
"""
# A whole index is filled first, which is quicker.
INDEXES = f"""
CREATE INDEX entries_by_place ON entries (place) WHERE place IS NOT NULL;
CREATE INDEX entries_by_name ON entries (name);
CREATE INDEX entries_by_date ON entries (modified) WHERE modified != '';
CREATE INDEX forms_by_key ON forms (rank, key, kind);
CREATE INDEX forms_by_name ON forms (name);
CREATE INDEX forms_filed ON forms (letter, filing) WHERE rank <= {VARIANT};
CREATE INDEX forms_filed_by_kind ON forms (kind, letter, filing) WHERE rank <= {VARIANT};
CREATE INDEX numbers_by_entry ON numbers (entry);
CREATE INDEX lists_by_target ON lists (target);
"""


class About(msgspec.Struct):
    """What the index is of, and what would take a look at all of it to know."""

    maker: str
    graph: str
    scheme: str
    language: str  # the tag of the catalogue's language if it is known, else ""
    # As they were when the index was last built whole: how many entries, and how many texts have each tag.
    built_with: int = 0
    headings_in: dict[str, int] = {}
    other_texts_in: dict[str, int] = {}
    alphabet: str = ""  # the characters of all words
    counts: list[tuple[str, str, int]] = []  # of the entries of each state and class, the largest first
    letters: dict[str, list[str]] = {}  # those that the forms of each class are filed under
    agencies: list[str] = []  # those that any record has a number of
    tops: int = 0
    sitemap_parts: list[int] = []


def maker() -> str:
    """Another release, or another edition of Unicode, may cut a text into other words."""
    return f"{version('unimarc2rdf')} {unicodedata.unidata_version}"


def kind_word(kind: str) -> str:
    """Stands among the words of a form for the class of its entry. No query begins a word with #."""
    return "#" + "".join(filter(str.isalnum, kind.lower()))
