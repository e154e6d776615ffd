from support.openrefine import openrefine

PERSON = "http://www.loc.gov/mads/rdf/v1#PersonalName"
TABLE = f"""name\tborn
George Sand (1804-1876)\t
Jean Martin\t1950
Martin, Jean\t
Jean Martin\t1777
{"very long " * 200}\t
Толстой, Лев\t1828
0000 0001 2166 6379\t
Gary, Romain\t
"""


def test_openrefine_reconciles_a_column_and_extends_it(site, program, tmp_path):
    service, manifest = site.url + "/reconcile", site.get("/reconcile").json
    spaces = {name: manifest[name] for name in ("identifierSpace", "schemaSpace")}
    born = {"column": "born", "propertyID": "dateOfBirth", "propertyName": "Date of birth"}
    config = {"mode": "standard-service", "service": service, **spaces, "autoMatch": True, "columnDetails": [born]}
    wanted = [{"id": one, "name": one} for one in ("dateOfDeath", "isni", "altLabel", "exactMatch", "pseudonymHeading")]
    with openrefine(program("openrefine"), tmp_path) as refine:
        refine.create(TABLE)
        assert refine.command("guess-types-of-column", columnName="name", service=service)["types"][0]["id"] == PERSON
        refine.command("reconcile", columnName="name", config=config | {"type": {"id": PERSON, "name": "Person"}})
        extension = {"properties": wanted}
        refine.command("extend-data", baseColumnName="name", endpoint=service, columnInsertIndex=2, extension=extension, **spaces)  # fmt: skip
        (_, matches), _, deaths, isnis, variants, addresses, pseudonyms = refine.columns().values()
    assert matches == ["sand", "martin-2", None, None, None, "tolstoi", "sand", "gary"]
    assert deaths[0] == ["1876-06-08", None, None, None, None, "1910", "1876-06-08", None]
    assert (isnis[0][0], variants[0][0]) == ("0000000121666379", "Dupin, Aurore")
    assert addresses[0][0] == "http://www.idref.fr/026361000"
    assert (pseudonyms[0][-1], pseudonyms[1][-1]) == ("Ajar, Émile", "ajar")
