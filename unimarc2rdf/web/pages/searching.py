"""The search, as a page and as JSON, and the suggestions for its box."""

from itertools import islice

from starlette.responses import Response

from ..refusal import Refusal
from ..search import words
from ..search.finding import Finder
from ..search.lookup import Form
from ..search.slips import corrections
from ..search.tables import HEADING, HIDDEN
from ..visit import Visit

MOST_QUERY = 1000  # characters
RESULTS_A_PAGE, MOST_RESULT_PAGES = 25, 40
_MOST_RESULTS, _SUGGESTIONS = RESULTS_A_PAGE * MOST_RESULT_PAGES, 8


def search_text(visit: Visit, parameter: str) -> str:
    if len(text := visit.parameter(parameter).strip()) > MOST_QUERY:
        raise Refusal(400, "too-long", MOST_QUERY)
    return text


def _found(finder: Finder, query: str, start: int, count: int) -> tuple[list[Form], list[str]]:
    """Some of the results; and if the query itself has none, what was sought instead, as the results spell it."""
    forms = list(islice(finder.search(query), start + count))
    corrected = [] if forms else corrections(finder, query)
    forms = forms or list(islice(finder.search(*corrected), start + count))
    sought = [words.sought(one) for one in corrected or [query]]
    texts = [form.label[0] for form in forms[:RESULTS_A_PAGE] if form.rank != HIDDEN]
    return [_as_shown(form, sought) for form in forms[start:]], [words.spelt(one, texts) for one in corrected]


def _as_shown(form: Form, sought: list[list[str]]) -> Form:
    """The heading alone if it explains the result by itself, or if the form that was found is not for display."""
    heading = form.entry.heading
    if form.rank == HIDDEN or form.label == heading or any(words.holds(heading[0], pieces) for pieces in sought):
        return Form(HEADING, heading, form.entry)
    return form


def search(visit: Visit) -> Response:
    as_json = visit.format({"html": "text/html", "json": "application/json"}) == "json"
    query, number = search_text(visit, "q"), visit.page_number(MOST_RESULT_PAGES)
    start, finder = (number - 1) * RESULTS_A_PAGE, visit.finder(*filter(None, [visit.chosen_kind()]))
    found, corrected = _found(finder, query, start, RESULTS_A_PAGE + 1)
    forms, more = found[:RESULTS_A_PAGE], len(found) > RESULTS_A_PAGE
    count = finder.count(corrected or [query], _MOST_RESULTS + 1) if more or start else len(forms)
    total, exact, has_next = min(count, _MOST_RESULTS), count <= _MOST_RESULTS, more and number < MOST_RESULT_PAGES
    here = visit.paths.tool("search", q=query, kind=visit.parameter("kind") or None)
    if as_json:
        following = visit.paths.tool(
            "search", q=query, kind=visit.parameter("kind") or None, format="json", page=number + 1
        )
        results = {"query": query, "results": [_result(visit, form) for form in forms]}
        paging = {"more": more, "next": visit.absolute(following) if has_next else None}
        return visit.json(results | paging | {"total": total, "totalIsExact": exact, "corrected": corrected})
    counts = {"total": total, "exact": exact, "number": number, "more": more, "has_next": has_next}
    return visit.page("search.html", query=query, forms=forms, corrected=corrected, here=here, **counts)


def _result(visit: Visit, form: Form) -> dict[str, object]:
    found = form.entry
    return {
        "uri": found.address,
        "id": found.name,
        "heading": found.text,
        "language": found.tag or None,
        "type": visit.site.vocabulary.address(found.kind) if found.kind else None,
        "state": found.state,
        "variant": {"text": form.label[0], "language": form.label[1] or None} if form.label[0] != found.text else None,
    }


def suggest(visit: Visit) -> Response:
    query = search_text(visit, "q")
    forms, corrected = _found(visit.finder(*filter(None, [visit.chosen_kind()])), query, 0, _SUGGESTIONS)
    results = [
        _result(visit, form) | {"kind": visit.kind(form.entry), "link": visit.link(form.entry.address, form.entry)}
        for form in forms
    ]
    return visit.json({"query": query, "results": results, "corrected": corrected})
