"""An entry is displayed as the UNIMARC manual shows one."""

from urllib.parse import urlsplit

import pytest
from support.graphs import convert_files
from support.site import BASE, serving

from unimarc2rdf.mapping import load_mapping
from unimarc2rdf.web.pages.theme import Theme
from unimarc2rdf.web.pages.translation import Wording
from unimarc2rdf.web.pages.vocabulary import Vocabulary


def facts(page, section):
    return dict(zip(page.texts(f"//*[@id='{section}']//dt"), page.texts(f"//*[@id='{section}']//dd"), strict=True))


def test_the_parts_of_an_entry(site):
    page = site.get("/authority/sand")
    assert page.texts("//h1") == ["Sand, George (1804-1876)"]
    assert page.texts("//*[@id='notes']//p") == ["Romancière"]
    assert page.items("see-from") == ["Dupin, Aurore (real name)"]
    assert page.items("sources") == ["Histoire de ma vie: 1855"]
    assert page.find("//*[@id='see-from']//li/@data-sign") == ["<"]
    assert set(page.find("//*[@id='see-also']//li/@data-sign")) == {"<<"}
    assert page.items("elsewhere") == ["IdRef (ABES) 026361000", "ISNI 0000000121666379"]
    assert page.find("//*[@id='elsewhere']//a/@href")[0] == "http://www.idref.fr/026361000"
    assert facts(page, "facts") == {
        "Date of birth": "1 July 1804",
        "Date of death": "8 June 1876",
        "Country": "France",
        "Language": "French",
        "Class number": "840",
    }


def test_hidden_forms_and_private_notes_are_not_shown(site):
    page = site.get("/authority/sand").text
    assert "Sant," not in page
    assert "secret" not in page


def test_relationships_are_in_words_and_a_phrase_goes_first(site):
    assert "Ajar, Émile (pseudonym)" in site.get("/authority/gary").items("see-also")
    assert "Office du film (member of)" in site.get("/authority/gary").items("see-also")
    assert "Admirée par Gary, Romain" in site.get("/authority/sand").items("see-also")


@pytest.mark.parametrize(
    ("name", "heading", "parallel", "lang", "direction"),
    [
        ("tolstoi", "ru-Latn", "Толстой, Лев (1828-1910) Russian, Cyrillic script", "ru", "ltr"),
        ("mahfouz", "ar-Latn", "محفوظ, نجيب Arabic, Arabic script", "ar", "rtl"),
        ("soseki", "ja-Latn", "夏目, 漱石 Japanese, Han script", "ja", "ltr"),
        ("onf", "fr", "Film Board English, Latin script", "en", "ltr"),
    ],
)
def test_parallel_forms_have_their_language_and_script(site, name, heading, parallel, lang, direction):
    page = site.get("/authority/" + name)
    assert page.find("//h1/bdi/@lang") == [heading]
    assert page.items("parallels") == [parallel]
    assert dict(page.find("//*[@id='parallels']//bdi")[0].attrib) == {"lang": lang, "dir": direction}


def test_the_place_in_the_hierarchy(site):
    assert site.get("/authority/cats").texts("//*[@id='broader']//a") == ["Animaux", "Félidés"]
    assert site.get("/authority/felines").items("narrower") == ["Chats"]
    assert site.get("/").items("tops") == ["Animaux"]


def test_a_circle_of_broader_headings_ends(site):
    assert site.get("/authority/egg").items("broader") == ["Poule"]


def test_a_deleted_record_leads_to_its_replacement(site):
    page = site.get("/authority/old-cats")
    assert "has been deleted" in page.texts("//*[@class='notice']")[0]
    assert page.find("//*[@class='notice']//a/@href") == ["/authority/cats"]


def test_reference_and_explanatory_entries(site):
    reference, explanatory = site.get("/authority/felins"), site.get("/authority/mc")
    assert reference.texts("//p[@class='kind'] | //*[@id='see-also']/h2") == ["Reference entry", "See"]
    assert reference.find("//*[@id='see-also']//a/@href") == ["/authority/felines"]
    assert explanatory.texts("//p[@class='kind']") == ["Explanatory entry"]
    assert explanatory.texts("//*[@id='notes']//p") == ["Les noms en Mc sont classés à Mac"]


def test_a_heading_without_a_record_says_so_and_leads_back(site):
    page = site.get("/authority/absent")
    assert page.texts("//h1") == ["Société des gens de lettres"]
    assert "no record" in page.texts("//*[@class='notice']")[0]
    assert page.items("named-by") == ["Sand, George (1804-1876)"]


@pytest.mark.parametrize(
    ("header", "language"), [("fr-CA", "fr"), ("de, fr;q=0.8, en;q=0.5", "fr"), ("fr;q=0, de", "en"), ("", "en")]
)
def test_the_interface_follows_accept_language(site, header, language):
    page = site.get("/authority/sand", accept_language=header)
    assert page.find("/html/@lang") == [page.headers["content-language"]] == [language]
    assert page.texts("//*[@id='see-also']/h2") == [{"en": "See also", "fr": "Voir aussi"}[language]]
    assert ("1er juillet 1804" in page.text) == (language == "fr")


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (("-0069", "xsd:gYear"), "70 BC"),
        (("1971-05", "xsd:gYearMonth"), "May 1971"),
        (("-0109?", "lcdt:edtf"), "110 BC?"),
        (("1564~/..", "lcdt:edtf"), "about 1564 – …"),
        (("18XX", "lcdt:edtf"), "18XX"),
        (("2001-21", "lcdt:edtf"), "2001-21"),
    ],
)
def test_dates_in_words(value, expected):
    assert Wording(Theme().languages["en"], Vocabulary(load_mapping())).value("rdaa:P50121", value) == expected


def test_the_home_page_counts_and_files_the_entries(site):
    home = site.get("/")
    counts = dict(zip(home.texts("//*[@id='counts']//th"), home.texts("//*[@id='counts']//td"), strict=True))
    assert counts == {
        "Authority entries": "23",
        "Personal name": "11",
        "Topic": "8",
        "Corporate name": "2",
        "Geographical name": "2",
        "Reference entries": "1",
        "Explanatory entries": "1",
        "Deleted records": "1",
    }
    letters = dict(zip(home.texts("//*[@class='letters']//a"), home.find("//*[@class='letters']//@href"), strict=True))
    assert {"A", "Т", "م", "漢"} <= letters.keys()
    assert site.get(letters["O"]).texts("//*[@class='listing']//a") == [
        "O'Brien, Flann",
        "Œuf",
        "Office du film",
        "Office du film",
    ]


def test_every_link_of_the_site_leads_somewhere(site):
    seen, waiting = set(), ["/"]
    while waiting:
        if (link := waiting.pop()) in seen:
            continue
        seen.add(link)
        reply = site.get(link, accept="text/html,*/*;q=0.1")
        assert reply.status == 200, link
        if reply.type == "text/html":
            assert all(one.startswith(("/", "http", "#", "?", "data:,")) for one in reply.find("//@href | //@src"))
            waiting += reply.find("//*[not(@rel='nofollow')]/@href[starts-with(., '/')]")
    assert "/authority/entry?id=.." in seen


def test_long_lists_are_paged_and_the_data_is_whole():
    children = [f"001 {n}\n250 ##$aSorte {999 - n}\n550 ##$3top$5g$aTout\n550 ##$3side$aVoisin\n" for n in range(230)]
    records = "\n".join([*children, "001 top\n250 ##$aTout\n330 1#$aLa note\n", "001 side\n250 ##$aVoisin\n"])
    expected = [f"Sorte {number}" for number in range(770, 1000)]
    with serving(records=records) as server:
        for start, xpath, length in (
            ("/authority/top", "//*[@id='narrower']//a", 100),
            ("/authority/side", "//*[@id='see-also']//a", 100),
            ("/browse?letter=s", "//*[@class='listing']//a", 100),
            ("/tree?id=top", "//*[@class='tree forms']//bdi", 100),
            ("/search?q=sorte", "//*[@class='listing']//a", 25),
        ):
            shown, links = [], [start]
            while links:
                page = server.get(links[0])
                assert len(page.texts(xpath)) <= length
                shown, links = shown + page.texts(xpath), page.find("//a[@rel='next']/@href")
            assert shown == expected
        assert server.get("/authority/top").texts("//h3") == ["Scope note", "Narrower (230)"]
        assert server.get("/authority/top?format=ntriples").text.count("core#narrower>") == 230


def test_a_heading_at_another_agency_is_linked_with_its_relationship():
    records = "001 1\n200 #1$aGary\n510 02$3http://www.idref.fr/026361000$5xxxk$aAcadémie"
    with serving(records=records) as server:
        page = server.get("/authority/1")
        assert page.items("see-also") == ["Académie IdRef (ABES) (member of)"]
        assert page.find("//*[@id='see-also']//a/@href") == ["http://www.idref.fr/026361000"]
        assert server.get("/026361000").status == 404


def test_every_real_record_has_its_page(corpus):
    files = [corpus / "unimarc" / name for name in ("idref.xml", "idref-deleted.xml", "sbn.mrc")]
    graph = convert_files(*files, base_uri=BASE, profile="full")
    with serving(*files, "--base-uri", BASE, "--profile", "full") as server:
        for concept in graph.values("?x a skos:Concept"):
            shown = set(server.get(urlsplit(concept).path).texts("//article//bdi | //article//p"))
            assert graph.values(f"<{concept}> skos:prefLabel|skos:altLabel|skos:note|skos:scopeNote ?x") <= shown
