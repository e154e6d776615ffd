"""Shares out the forms of a name as preferred, alternative and hidden labels."""

from ..mapping.addresses import Addresses, digest
from ..model import Authority, Heading, Statement, Text
from .graph import Node, node

# A form of the name, the literal that it is published as, and "skos:prefLabel", "skos:altLabel" or "skos:hiddenLabel".
Label = tuple[Heading, Text, str]


def share_out(authority: Authority) -> list[Label]:
    """One preferred label for each tag (SKOS S14), and no literal as two kinds of label (S13)."""
    forms = authority.headings + authority.parallels
    if len(forms) == 1 and not authority.variants and forms[0].catalogue == forms[0].language:  # as in most records
        return [(forms[0], (forms[0].text, forms[0].language), "skos:prefLabel")]
    preferred: dict[str, str] = {}
    labels: list[Label] = []
    labelled = set()
    for form in forms:
        if form.catalogue is not None and form.catalogue not in preferred:
            preferred[form.catalogue] = form.text
            labels.append((form, (form.text, form.catalogue), "skos:prefLabel"))
            labelled.add(form.text)
    for form in forms:
        if form.language not in preferred and not (
            form.text in labelled and form.language.split("-")[0] in ("und", "")
        ):
            preferred[form.language] = form.text
            labels.append((form, (form.text, form.language), "skos:prefLabel"))
            labelled.add(form.text)
    if authority.deleted:
        return labels
    others = [form for form in forms if form.text not in labelled] if len(forms) > 1 else []
    others += authority.variants
    shown = set()
    for form in others:
        if not form.hidden and preferred.get(form.language) != form.text:
            shown.add((form.text, form.language))
            labels.append((form, (form.text, form.language), "skos:altLabel"))
    for form in others:
        if form.hidden and preferred.get(form.language) != form.text and (form.text, form.language) not in shown:
            labels.append((form, (form.text, form.language), "skos:hiddenLabel"))
    return labels


def label_nodes(labels: list[Label], concept: str, addresses: Addresses) -> tuple[list[Statement], list[Node]]:
    """SKOS-XL: what the concept says of its labels, and each label with its script and its partners."""
    places = [addresses.part(concept, "label-" + digest("@".join(text), 12)) for _, text, _ in labels]
    # For each group of forms, the labels of its first form in each script.
    partners: dict[str, dict[str, tuple[Heading, list[str]]]] = {}
    for (form, _, _), place in zip(labels, places, strict=True):
        if form.pair:
            leading, found = partners.setdefault(form.pair, {}).setdefault(form.script, (form, []))
            if leading is form:
                found.append(place)
    described: dict[str, list[Statement]] = {}
    for (form, text, _), place in zip(labels, places, strict=True):
        said = described.setdefault(place, [("rdf:type", "skosxl:Label"), ("rdf:type", "rdac:C10012")])
        said.append(("skosxl:literalForm", text))
        if form.script:
            said.append(("rdan:P80070", (form.script, "")))
        if form.transliteration:
            said.append(("u2r:transliteration", (form.transliteration, "")))
        for script, (_, found) in partners.get(form.pair, {}).items():
            said += [("rdan:P80113", other) for other in found if script != form.script and other != place]
    statements: list[Statement] = [
        (kind.replace("skos:", "skosxl:"), place) for (_, _, kind), place in zip(labels, places, strict=True)
    ]
    return statements, [node(place, said) for place, said in described.items()]
