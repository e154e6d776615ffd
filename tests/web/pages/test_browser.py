import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from support.site import serving


def search(page, words):
    page.get_by_label("A name, a title or a subject").fill(words)
    with page.expect_navigation():
        page.keyboard.press("Enter")


@pytest.mark.parametrize(
    ("words", "form", "lang", "direction", "link"),
    [
        ("محفو", "محفوظ, نجيب", "ar", "rtl", "Natsume, Sōseki"),
        ("漱石", "夏目, 漱石", "ja", "ltr", "Maḥfūẓ, Naǧīb"),
        ("толст", "Толстой, Лев (1828-1910)", "ru", "ltr", "Maḥfūẓ, Naǧīb"),
    ],
)
def test_search_open_and_follow_on_a_phone_without_javascript(browser, site, words, form, lang, direction, link):
    with browser.new_context(java_script_enabled=False, viewport={"width": 320, "height": 600}) as context:
        page = context.new_page()
        page.goto(site.url)
        search(page, words)
        page.get_by_role("link", name=form).click()
        label = page.locator(f"#parallels bdi:lang({lang}):dir({direction})")
        assert label.inner_text() == form
        assert page.evaluate("document.documentElement.scrollWidth") == 320
        page.get_by_role("link", name=link).click()
        page.get_by_role("heading", level=1, name=link).wait_for()


def test_markup_in_a_record_stays_text(page, site):
    requests, complaints = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("console", lambda message: complaints.append(message.text))
    page.goto(site.url)
    search(page, '"><b> bobby')
    assert page.get_by_role("combobox").input_value() == '"><b> bobby'
    page.get_by_role("link", name="Bobby").click()
    page.wait_for_url("**/markup")
    assert page.inner_text("h1") == '<script>document.title="run"</script>, "Bobby" & <b>Tables'
    assert page.inner_text("#notes p") == """</p><img src="x" onerror="document.title='run'">"""
    assert "{{ 7*7 }} <i>Robert" in page.inner_text("#see-from")
    assert page.locator("body script, img, b, i, u, [href^=javascript]").count() == 0
    page.get_by_role("link", name="Sand, George").click()
    page.wait_for_url("**/sand")
    assert all(address.startswith(site.url) for address in requests)
    assert not complaints


def test_by_keyboard_alone(page, site):
    page.goto(site.url + "/search?q=dupin")
    page.keyboard.press("Tab")
    assert page.locator(":focus").inner_text() == "Skip to the content"
    page.keyboard.press("Enter")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    page.wait_for_url("**/authority/sand")


@pytest.mark.parametrize(
    "path",
    [
        "/",
        "/browse",
        "/tree",
        "/changes",
        "/search?q=bobyb",
        "/ontology",
        "/sparql?query=SELECT*{?s?p?o}LIMIT+9",
        "/authority/markup",
    ],
)
def test_no_page_is_wider_than_a_phone(page, site, path):
    page.set_viewport_size({"width": 320, "height": 600})
    page.goto(site.url + path)
    assert page.evaluate("document.documentElement.scrollWidth") == 320


def test_the_sparql_form(page, site):
    page.goto(site.url + "/sparql")
    page.get_by_label("Query").fill("SELECT * { ?concept skos:prefLabel 'Chats'@fr }")
    page.get_by_role("button", name="Run").click()
    page.locator("table a").click()
    page.wait_for_url("**/authority/cats")


def test_an_address_with_a_fragment_opens_its_entry(page, records):
    with serving("--base-uri", "https://id.example/thesaurus#", records=records) as server:
        page.goto(server.url + "/thesaurus#IT%5CICCU%5CCFIV%5C000001")
        page.get_by_role("heading", level=1, name="Manzoni").wait_for()


def suggested(page, words):
    page.get_by_role("combobox").fill(words)
    page.get_by_role("option").first.wait_for(timeout=60_000)
    return page.get_by_role("option")


def test_suggestions_by_keyboard(page, site):
    page.goto(site.url)
    options, box = suggested(page, "marti"), page.get_by_role("combobox")
    assert options.locator("bdi").all_inner_texts() == [
        "Martin, Jean (1900-1950)",
        "Martin, Jean (1950-....)",
        "Martin (Slovaquie)",
    ]
    page.keyboard.press("Escape")
    assert (box.get_attribute("aria-expanded"), box.input_value(), options.count()) == ("false", "marti", 0)
    page.keyboard.press("ArrowDown")
    options.first.wait_for()
    for key in ("ArrowUp", "ArrowUp"):
        page.keyboard.press(key)
    assert box.get_attribute("aria-activedescendant") == options.nth(1).get_attribute("id")
    page.keyboard.press("Enter")
    page.wait_for_url("**/authority/martin-2")


def test_a_suggestion_is_text_forgives_a_slip_and_keeps_the_language(page, site):
    page.goto(site.url + "/?lang=fr")
    options = suggested(page, "robetr")
    assert '{{ 7*7 }} <i>Robert, voir <script>document.title="run"</script>' in options.inner_text()
    assert page.locator("#suggestions script, #suggestions b").count() == 0
    assert page.inner_text("#suggestions p") == "Graphies voisines"
    options.click()
    page.wait_for_url("**/authority/markup?lang=fr")


def test_the_filter_and_the_a_to_z_without_javascript(browser, site):
    with browser.new_context(java_script_enabled=False, locale="en") as context:
        page = context.new_page()
        page.goto(site.url + "/search?q=martin")
        page.get_by_role("link", name="Geographical name").click()
        expect(page.locator(".listing a")).to_have_text(["Martin (Slovaquie)"], timeout=60_000)
        page.goto(site.url + "/browse?kind=Topic")
        page.get_by_label("Open the list at").fill("p")
        page.keyboard.press("Enter")
        expect(page.locator(".listing a")).to_have_text(["Pêche", "Poule", "Sans numéro"], timeout=60_000)
        page.get_by_role("link", name="Tree").click()
        for branch in ("Animaux", "Félidés"):
            page.get_by_role("link", name=f"Narrower than {branch} (1)").click()
        page.get_by_role("link", name="Chats").click()
        page.wait_for_url("**/authority/cats")


def test_the_tree_opens_in_place_by_keyboard(page, site):
    page.goto(site.url + "/tree")
    animals = page.get_by_role("button", name="Narrower than Animaux")
    animals.press("Enter")
    page.get_by_role("button", name="Narrower than Félidés").wait_for()
    for key in ("Tab", "Tab", "Space"):
        page.keyboard.press(key)
    cats = page.get_by_role("link", name="Chats")
    cats.wait_for()
    animals.press("Enter")
    cats.wait_for(state="hidden")
    assert (animals.get_attribute("aria-expanded"), page.url) == ("false", site.url + "/tree")


@pytest.mark.parametrize(
    ("path", "scheme"),
    [
        ("/", "light"),
        ("/authority/sand?lang=fr", "light"),
        ("/search?q=martn", "dark"),
        ("/browse?from=m", "light"),
        ("/tree?id=animals", "light"),
        ("/changes", "light"),
        ("/sparql?query=SELECT*{?s?p?o}LIMIT+3", "light"),
    ],
)
def test_axe_finds_nothing(page, site, path, scheme):
    page.emulate_media(color_scheme=scheme)
    page.goto(site.url + path)
    if path == "/":
        suggested(page, "martn")
        page.keyboard.press("ArrowDown")
    results = Axe().run(page)
    assert not results.violations_count, results.generate_report()
