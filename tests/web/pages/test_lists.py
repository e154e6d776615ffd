"""The A to Z, the works of a person, and the latest changes."""

import pytest
from lxml import etree
from support.site import BASE, serving

ATOM = {"a": "http://www.w3.org/2005/Atom"}
LINES = "//*[@class='listing']/li/span[1]"


@pytest.fixture(scope="module")
def library():
    works = [
        f"001 w{n}\n005 2020010{n % 2 + 1}120000.0\n231 ##$a{'Sonate' if n < 120 else f'Valse {n}'}\n501 #1$3bach$4230$aBach\n"
        for n in range(230)
    ]
    others = "001 bach\n005 20210304050607.0\n200 #1$aBach <b>&amp;]]>\n830 ##$asecret\n\n001 undated\n250 ##$aZèbre\n"
    with serving(records="\n".join([*works, others])) as server:
        yield server


def walk(server, link, xpath, direction="next"):
    pages = []
    while link:
        page = server.get(link)
        pages.append(page.find(xpath))
        last, link = link, "".join(page.find(f"//a[@rel='{direction}']/@href"))
    return pages, last


def test_the_a_to_z_opens_at_a_name_and_has_see_references(site):
    assert site.get("/browse?from=DUP").texts(LINES)[:2] == ["Dupin, Aurore, see Sand, George (1804-1876)", "Félidés"]
    assert site.get("/browse?from=martin,+j").texts(LINES)[0] == "Martin, Jean (1900-1950)"
    assert site.get("/browse?from=m&kind=Geographic").texts(LINES) == ["Martin (Slovaquie)"]
    assert "Sant," not in site.get("/browse?letter=S").text


def test_the_a_to_z_is_walked_both_ways_through_namesakes(library):
    links = "//*[@class='listing']//a/@href"
    pages, last = walk(library, "/browse?from=a", links)
    assert [len(page) for page in pages] == [100, 100, 32]
    assert len({link for page in pages for link in page}) == 232
    assert walk(library, last, links, "prev")[0] == pages[::-1]


def test_a_letter_still_has_numbered_pages(library):
    assert library.get("/browse?letter=V&page=2").texts(LINES) == [f"Valse {n}" for n in range(220, 230)]
    assert library.get("/browse?letter=V&page=3").status == 404


def test_a_person_has_the_works_that_name_them(library):
    assert library.get("/authority/bach").items("works")[0] == "Sonate (composer)"
    pages, _ = walk(library, "/authority/bach", "//*[@id='works']//a/@href")
    assert sorted(link for page in pages for link in page) == sorted(f"/authority/w{n}" for n in range(230))


def test_changes_come_latest_first(library):
    pages, _ = walk(library, "/changes", "//*[@class='listing']//a/@href")
    names = [link.rpartition("/")[2] for page in pages for link in page]
    assert (names[0], len(names)) == ("bach", 231)
    assert set(names[1:116]) == {f"w{n}" for n in range(1, 230, 2)}
    assert library.get("/changes").texts("//main//h2") == ["4 March 2021", "2 January 2020"]


def test_the_feed_is_atom_and_markup_stays_text(library):
    reply = library.get("/changes", accept="application/atom+xml")
    feed = etree.fromstring(reply.body)
    entry = feed.find("a:entry", ATOM)
    assert [entry.findtext(f"a:{name}", None, ATOM) for name in ("id", "title", "updated")] == [
        BASE + "bach",
        "Bach <b>&amp;]]>",
        "2021-03-04T05:06:07Z",
    ]
    assert entry.find("a:link", ATOM).get("href") == library.url + "/authority/bach"
    assert all(feed.findtext(name, None, ATOM) for name in ("a:id", "a:title", "a:updated", "a:author/a:name"))
    assert library.get(feed.find("a:link[@rel='next']", ATOM).get("href").removeprefix(library.url)).type == reply.type
    assert "secret" not in reply.text
