import pytest

UNPUNCTUATED = "00000nz##a2200000nc#4500"


@pytest.mark.parametrize(
    ("field", "label"),
    [
        ("100 1#$aAuden, W. H.$q(Wystan Hugh),$d1907-1973", "Auden, W. H. (Wystan Hugh), 1907-1973"),
        ("100 0#$aLouis$bXIV,$cKing of France,$d1638-1715", "Louis XIV, King of France, 1638-1715"),
        ("100 1#$aMunro, Alice,$d1931-$tRunaway", "Munro, Alice, 1931- Runaway"),
        ("100 1#$aBrahms, J.$tSongs,$nop. 3.$pLied", "Brahms, J. Songs, op. 3. Lied"),
        ("100 1#$aDickens, Charles,$eauthor", "Dickens, Charles"),
        ("110 1#$aFrance.$bSénat.$bBibliothèque", "France. Sénat. Bibliothèque"),
        ("110 1#$aSpain.$tTreaties, etc.$gPeru,$d1879 Aug. 14", "Spain. Treaties, etc. Peru, 1879 Aug. 14"),
        ("111 2#$aGames$n(3rd :$d1904 :$cLyon).$eJury", "Games (3rd : 1904 : Lyon). Jury"),
        ("130 #0$aWhy not?$lFrench", "Why not? French"),
        ("130 #0$a@home (Series)", "@home (Series)"),
        ("147 ##$aGreat Fire$c(London :$d1666)", "Great Fire (London : 1666)"),
        ("151 ##$aPeru$xHistory$y1829-1919$vMaps", "Peru--History--1829-1919--Maps"),
        ("180 ##$xHistory$y20th century", "History--20th century"),
    ],
)
def test_punctuation_in_the_data_is_kept(marc21, field, label):
    assert marc21(field).values(":1 skos:prefLabel ?x") == {label}


@pytest.mark.parametrize(
    ("field", "label"),
    [
        ("100 1#$aAuden, W. H.$qWystan Hugh$d1907-1973", "Auden, W. H. (Wystan Hugh), 1907-1973"),
        ("100 1#$aAuden, W. H.$d1907-1973", "Auden, W. H., 1907-1973"),
        ("100 0#$aLudwig$bXIV.$cFrankreich, König$d1638-1715", "Ludwig XIV., Frankreich, König, 1638-1715"),
        (
            "100 1#$aKleist, Heinrich <<von>>$d1777-1811$t<<Der>> Findling",
            "Kleist, Heinrich von, 1777-1811. Der Findling",
        ),
        ("100 1#$aBrahms, J.$tSonaten$mKlavier$nop. 1$rC-Dur", "Brahms, J. Sonaten, Klavier, op. 1, C-Dur"),
        ("110 2#$aSingverein e.V.$gBonn$bChor", "Singverein e.V. (Bonn). Chor"),
        ("111 2#$aKongress$n3.$d1904$cLyon", "Kongress (3. : 1904 : Lyon)"),
        ("130 #0$aFaust$gFilm$f1926", "Faust (Film : 1926)"),
        ("130 #0$aBibel$pGenesis$lDeutsch", "Bibel. Genesis. Deutsch"),
        ("150 ##$aBank$gMöbel$xGeschichte", "Bank (Möbel)--Geschichte"),
    ],
)
def test_data_without_punctuation_get_that_of_the_library_of_congress(marc21, field, label):
    assert marc21(field, leader=UNPUNCTUATED).values(":1 skos:prefLabel ?x") == {label}


@pytest.mark.parametrize(
    ("fields", "heading", "entity"),
    [
        ("100 1#$aSand, George", "PersonalName", "C10004"),
        ("100 3#$aMedici family", "FamilyName", "C10008"),
        ("100 1#$aSand, George.$tIndiana", "NameTitle", "C10001"),
        ("100 1#$aSand, George.$tIndiana.$lEnglish", "NameTitle", "C10006"),
        ("100 1#$aSand, George$xFriends", "ComplexSubject", None),
        ("100 1#$aHolmes, Sherlock$c(Fictitious character)", "PersonalName", None),
        ("100 0#$aZeus$c(Greek deity)", "PersonalName", None),
        ("100 1#$aHolmes, Sherlock\n368 ##$cFictitious characters", "PersonalName", None),
        ("075 ##$bpxl$2gndspec\n100 1#$aHolmes, Sherlock", "PersonalName", None),
        ("008 860211n|#acannaabn##########|n#aba######\n100 1#$aSmith, John", "PersonalName", None),
        ("100 1#$aDoe, Jane.$tMythical beasts (Poem)", "NameTitle", "C10001"),
        ("110 2#$aUnesco", "CorporateName", "C10005"),
        ("110 1#$aFrance.$tConstitution", "NameTitle", "C10001"),
        ("111 2#$aGames", "ConferenceName", "C10005"),
        ("130 #0$aBeowulf", "Title", "C10001"),
        ("130 #0$aBeowulf.$lFrench", "Title", "C10006"),
        ("148 ##$a1900-1999", "Temporal", None),
        ("150 ##$aCats", "Topic", None),
        ("151 ##$aPeru", "Geographic", "C10009"),
        ("155 ##$aDiaries", "GenreForm", None),
        ("162 ##$aviolin", "Topic", None),
        ("180 ##$xHistory", "Topic", None),
        ("181 ##$zPeru", "Geographic", None),
        ("182 ##$y20th century", "Temporal", None),
        ("185 ##$vMaps", "GenreForm", None),
    ],
)
def test_the_class_of_a_heading_and_of_its_entity(marc21, fields, heading, entity):
    graph = marc21(fields)
    assert graph.has(f":1 a skos:Concept, madsrdf:{heading}")
    assert {name[-6:] for name in graph.values(":1 foaf:focus/a ?x")} == {entity} - {None}


@pytest.mark.parametrize(
    ("fields", "options", "tag"),
    [
        ("040 ##$aDLC$bspa", {"language": "fre"}, "@es"),
        ("040 ##$aDLC", {"language": "fre"}, "@fr"),
        ("040 ##$aDLC", {}, "@en"),
        ("003 DLC\n040 ##$aNjP", {}, "@en"),
        ("008 860211i|fanannbabn##########|a#ana######\n040 ##$aXx", {}, "@fr"),
        ("040 ##$aXx", {}, ""),
    ],
)
def test_the_catalogue_language(marc21, fields, options, tag):
    graph = marc21(f"{fields}\n151 ##$aLima", **options)
    assert graph.literals(":1 skos:prefLabel ?x") == {"Lima" + tag}
    assert graph.codes == ([] if tag else ["language-missing"])


@pytest.mark.parametrize(
    ("control", "term"),
    [
        ("$wa", "u2r:earlierName"),
        ("$wb", "u2r:laterName"),
        ("$wd", "u2r:acronym"),
        ("$wnna", "u2r:otherRulesName"),
        ("$wr$iReal identity:", "u2r:realName"),
        ("$4pseu$wr$iPseudonym$ePseudonym", "u2r:pseudonym"),
    ],
)
def test_the_kind_of_a_variant(marc21, control, term):
    assert marc21(f"100 1#$aA\n400 1#$aB{control}").has(f':1 skos:altLabel "B"@en ; {term} "B"@en')


@pytest.mark.parametrize(("code", "term"), [*((code, "hiddenLabel") for code in "abcd"), ("n", "altLabel")])
def test_a_reference_that_is_not_displayed_is_hidden(marc21, code, term):
    graph = marc21(f"150 ##$aA\n450 ##$wnnn{code}$aB")
    assert graph.values(':1 ?x "B"@en') == {f"http://www.w3.org/2004/02/skos/core#{term}"}


def test_a_stated_language_tags_a_variant_and_a_parallel_heading(marc21):
    graph = marc21("""
        040 ##$bger
        100 1#$aTolstoj, Lev
        400 1#$9U:Cyrl$9L:ukr$aТолстой, Лев М.
        400 1#$aTolstoy, Leo$7(dpeloe)eng
        700 14$aТолстой, Лев$9U:Cyrl$9L:rus$9v:Original
        700 14$aトルストイ$9U:Jpan
    """)
    assert graph.literals(":1 skos:prefLabel ?x") == {"Tolstoj, Lev@de", "Толстой, Лев@ru", "トルストイ@und-jpan"}
    assert graph.literals(":1 skos:altLabel ?x") == {"Толстой, Лев М.@uk", "Tolstoy, Leo@en"}
    assert graph.codes == []


def test_letters_count_for_more_than_a_stated_script(marc21):
    graph = marc21("100 1#$aTolstoj\n400 1#$9U:Grek$aТолстой")
    assert graph.literals(":1 skos:altLabel ?x") == {"Толстой@und-cyrl"}
    assert graph.codes == ["script-contradicted"]


def test_an_880_is_its_partner_in_another_script(marc21):
    graph = marc21(
        """
        880 1#$6100-01/(N$aТолстой, Лев
        100 1#$6880-01$aTolstoy, Leo
        377 ##$arus
        400 1#$6880-02$aTolstoi, L.
        500 1#$6880-03$aTolstaia, Sofia
        667 ##$6880-04$aSECRET
        880 1#$6400-02/(N$aТолстой, Л.
        880 1#$6500-03/(N$aТолстая, Софья
        880 ##$6667-04/(N$aSECRET
        880 ##$6678-00/(N$aПисатель
        """,
        profile="full",
    )
    assert graph.literals(":1 skos:prefLabel ?x") == {"Tolstoy, Leo@en", "Толстой, Лев@ru"}
    assert graph.values('?a skosxl:literalForm "Tolstoi, L."@en ; rdan:P80113/skosxl:literalForm ?x') == {"Толстой, Л."}
    assert graph.values(":1 skos:related/rdfs:label ?x") == {"Tolstaia, Sofia"}
    assert graph.literals(":1 skos:note ?x") == {"Писатель@und-cyrl"}
    assert b"SECRET" not in graph.ntriples


@pytest.mark.parametrize("linkage", ["", "$6001-01", "$6880-01", "$6x"])
def test_an_880_without_a_partner_s_tag_is_reported(marc21, linkage):
    graph = marc21(f"150 ##$aCats\n880 ##{linkage}$aКошки")
    assert graph.codes == ["script-unlinked"]
    assert graph.values(":1 skos:prefLabel|skos:altLabel ?x") == {"Cats"}


def test_a_second_heading_of_another_type_is_reported(marc21):
    graph = marc21("150 ##$aCats\n151 ##$aPeru")
    assert graph.codes == ["heading-extra"]
    assert graph.values(":1 skos:prefLabel|skos:altLabel ?x") == {"Cats"}
