import pytest
from support.site import serving


def search(page, words):
    page.get_by_role("searchbox").fill(words)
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
    assert page.get_by_role("searchbox").input_value() == '"><b> bobby'
    page.get_by_role("link", name="Bobby").click()
    page.wait_for_url("**/markup")
    assert page.inner_text("h1") == '<script>document.title="run"</script>, "Bobby" & <b>Tables'
    assert page.inner_text("#notes p") == """</p><img src="x" onerror="document.title='run'">"""
    assert "{{ 7*7 }} <i>Robert" in page.inner_text("#see-from")
    assert page.locator("script, img, b, i, u, [href^=javascript]").count() == 0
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
    "path", ["/", "/browse", "/ontology", "/sparql?query=SELECT*{?s?p?o}LIMIT+9", "/authority/markup"]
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
