"""What a library makes its own: languages, logo, colours, and the way to its catalogue."""

import tomllib
from pathlib import Path

import pytest
from support.site import serving

from unimarc2rdf import ConfigError
from unimarc2rdf.mapping import load_mapping
from unimarc2rdf.web.pages import theme
from unimarc2rdf.web.pages.vocabulary import Vocabulary

LOGO = b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1"/>'


@pytest.fixture(scope="module")
def own(tmp_path_factory, records):
    folder = tmp_path_factory.mktemp("library")
    (folder / "look").mkdir()
    german = 'see-also = "Siehe auch"\nday-month-year = "{0}. {1} {2}"\n[terms]\n"u2r:realName" = "Wirklicher Name"\n'
    (folder / "look/de.toml").write_text(german, encoding="utf-16")
    (folder / "look/ar.toml").write_text('search = "بحث"', encoding="utf-8")
    (folder / "look/en.toml").write_text('browse = "Index"')
    (folder / "look/colours.css").write_text(":root { --band: #004d40; }", encoding="utf-8-sig")
    (folder / "look/logo.svg").write_bytes(LOGO)
    (folder / "look/banner.gif").touch()
    (folder / "config.toml").write_text('theme = "look"\ncatalogue-link = "https://opac.example/find?q=an:{id}&x=1"')
    with serving("--config", folder / "config.toml", records=records) as server:
        yield server


def test_our_languages_have_the_same_texts():
    files = [tomllib.loads(path.read_text("utf-8")) for path in Path(theme.__file__).parent.glob("languages/*.toml")]
    assert len(files) > 1 and all(one.keys() == files[0].keys() for one in files)


def test_a_chosen_language_goes_before_the_browser_and_stays(site):
    page = site.get("/search?q=sand", accept_language="en")
    page = site.get("/search" + page.find("//a[@hreflang='fr']/@href")[0], accept_language="en")
    assert (page.texts("//h1"), page.find("/html/@lang"), page.find("//input[@name='lang']/@value")) == (
        ["sand"],
        ["fr"],
        ["fr"],
    )
    entry = site.get(page.find("//*[@class='listing']//a/@href")[0], accept_language="en")
    assert entry.texts("//*[@id='see-also']/h2") == ["Voir aussi"]
    assert entry.find("//a[@hreflang='en']/@href") == ["?lang=en"]
    assert site.get("/?lang=xx", accept_language="fr").find("/html/@lang") == ["fr"]
    assert site.get("/reconcile?lang=fr").json["view"]["url"].endswith("/entry?id={{id}}")


def test_a_language_of_the_library(own):
    page = own.get("/authority/sand", accept_language="de-AT")
    assert page.texts("//*[@id='see-also']/h2 | //*[@id='notes']/h2") == ["Notes", "Siehe auch"]
    assert page.items("see-from") == ["Dupin, Aurore (Wirklicher Name)"]
    assert {"8. Juni 1876", "Frankreich"} <= set(page.texts("//dd"))
    assert own.get("/").texts("//a[@hreflang='de'] | //header/*/nav[1]/a[1]") == ["Index", "Deutsch"]
    assert own.get("/?lang=ar").find("/html/@dir") == ["rtl"]
    assert "de.toml lacks" in own.log and "banner.gif is not used" in own.log


def test_logo_and_colours(own):
    logo = own.get(own.get("/").find("//header//img/@src")[0])
    assert (logo.type, logo.body) == ("image/svg+xml", LOGO)
    assert own.get("/style.css").text.endswith("\n:root { --band: #004d40; }")


def test_an_entry_leads_to_its_titles(own, site):
    def links(server, number):
        return server.get("/entry", {"id": number}).find("//*[@id='catalogue']/a/@href")

    assert links(own, "a/b?c#d%41é") == ["https://opac.example/find?q=an:a%2Fb%3Fc%23d%2541%C3%A9&x=1"]
    assert links(own, "absent") == links(own, "old-cats") == links(site, "sand") == []


@pytest.mark.parametrize(
    ("name", "text", "says"),
    [
        ("de.toml", 'serch = "Suche"', "nearest valid one is 'search'"),
        ("de.toml", 'page-of = "Seite {}"', "with 2 {}"),
        ("de.toml", 'page = "Seite {0.real}"', "with 1 {}"),
        ("de.toml", "search = 1", "text in quotes"),
        ("de.toml", "terms = 1", "must have lines"),
        ("deutsch.toml", "", "named for its language"),
    ],
)
def test_a_wrong_theme_is_explained(tmp_path, name, text, says):
    (tmp_path / name).write_text(text)
    with pytest.raises(ConfigError) as error:
        theme.Theme(tmp_path)
    assert says in str(error.value)


def test_a_property_without_a_label_is_shown_in_words():
    assert Vocabulary(load_mapping()).label("https://library.example/terms#shelfMark", "fr") == "Shelf mark"


def test_the_signs_of_a_page_are_explained(site):
    assert site.get("/authority/sand").texts("//*[@id='signs']//dt") == ["<", "<<"]
