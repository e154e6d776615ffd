"""The findings that are given for one record, by its dialect."""

from ...findings import Kind

KINDS = [
    Kind("record-not-authority", "error", "A bibliographic or other record is no authority record, and is rejected."),
    Kind("heading-missing", "error", "A record that is not deleted has no heading, and is rejected."),
    Kind("heading-empty", "warning", "A field for a heading holds no text."),
    Kind("heading-extra", "warning", "A record has a further heading that cannot be its own, which is left out."),
    Kind("variant-empty", "info", "A field for a variant holds no text."),
    Kind("id-missing", "warning", "A record has no number, so its address is made from its heading."),
    Kind("language-missing", "warning", "A record states no language of cataloguing. `--language` gives one."),
    Kind(
        "language-contradicted",
        "warning",
        "A record is written in a script that its language of cataloguing does not use. `--language` gives its own.",
    ),
    Kind("language-replaced", "info", "`--language` holds for a record whose stated language cannot be right."),
    Kind("language-unknown", "warning", "A language code is not in ISO 639."),
    Kind("language-unlisted", "info", "The language of an entity is not in ISO 639-2, so it has no address."),
    Kind("country-unknown", "warning", "A country code is not in ISO 3166."),
    Kind("script-contradicted", "warning", "A script code, such as $7, disagrees with the letters of the heading."),
    Kind("script-unlinked", "warning", "An 880 of MARC 21 does not say in $6 which field it stands for."),
    Kind("date-invalid", "warning", "A date is not in the calendar, or not in the form that its field prescribes."),
    Kind(
        "date-doubtful", "warning", "Years may be of another calendar, or make an impossible life. They are left out."
    ),
    Kind(
        "dates-disagree",
        "warning",
        "Two fields give different years for one event. If they are far apart, it is left out.",
    ),
    Kind("dates-reversed", "warning", "A person or a body ends before it begins."),
    Kind("number-invalid", "warning", "An ISNI or a number at an agency has the wrong form or check character."),
    Kind("address-invalid", "warning", "A web address is not a whole http or https address."),
    Kind("coordinates-invalid", "warning", "Coordinates are incomplete, or are no place on earth."),
    Kind("coordinates-repeated", "info", "A place has several sets of coordinates. The first is published."),
    Kind("relationship-contradicted", "warning", "The code and the phrase of a link say different things."),
    Kind("link-empty", "warning", "A tracing names no heading and no number."),
    Kind("link-from-deleted", "info", "A deleted record has a link, which is not published."),
    Kind("link-without-entity", "info", "A link needs a person, body, place or work, and the heading names none."),
]
