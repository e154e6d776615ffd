"""The same facts give the same triples, whichever format holds them."""

import pytest
from support.graphs import convert

UNIMARC = """
    001 tolstoi
    005 20200102030405.0
    010 ##$a0000000121032683
    100 ##$a19990315afrey50######ba0
    101 ##$arus
    102 ##$aRU
    103 ##$a18280909$b19101120
    200 #1$aTolstoï,$bLéon,$f1828-1910
    340 ##$aRomancier
    400 #1$aТолстой,$bЛев
    400 #1$5f$aTolstoj,$bLev
    400 #1$5z0$aTolstoy,$bL.
    500 #1$3sophie$5xxxe$aTolstoï,$bSophie
    700 #1$aТолстой,$bЛев Николаевич
    810 ##$aGuerre et paix$btitre

    001 sophie
    100 ##$a19990315afrey50######ba0
    200 #1$aTolstoï,$bSophie

    001 musee
    100 ##$a19990315afrey50######ba0
    103 ##$a1911
    210 02$aMusée Tolstoï$bArchives
    510 02$5a$aCercle Tolstoï
    510 02$5g$aMusée Tolstoï
"""
MARC21 = """
    001 tolstoi
    005 20200102030405.0
    008 990315n|#azannaabn##########|a#aaa######
    024 7#$a0000000121032683$2isni
    040 ##$bfre
    043 ##$cru
    046 ##$f1828-09-09$g1910-11-20$2edtf
    100 1#$aTolstoï, Léon,$d1828-1910
    377 ##$arus
    400 1#$aТолстой, Лев
    400 1#$wr$iReal identity:$aTolstoj, Lev
    400 1#$wnnna$aTolstoy, L.
    500 1#$wr$4spouse$aTolstoï, Sophie$0sophie
    670 ##$aGuerre et paix$btitre
    678 0#$aRomancier
    700 14$aТолстой, Лев Николаевич

    001 sophie
    008 990315n|#azannaabn##########|a#aaa######
    040 ##$bfre
    100 1#$aTolstoï, Sophie

    001 musee
    008 990315n|#azannaabn##########|a#ana######
    040 ##$bfre
    046 ##$q1911
    110 2#$aMusée Tolstoï.$bArchives
    510 2#$wa$aCercle Tolstoï
    510 2#$wg$aMusée Tolstoï
"""


@pytest.mark.parametrize("profile", ["skos", "rda"])
def test_the_same_entities_give_the_same_triples(profile):
    unimarc, marc21 = (convert(records, profile=profile, language=None) for records in (UNIMARC, MARC21))
    assert set(marc21.ntriples.decode().splitlines()) == set(unimarc.ntriples.decode().splitlines())
    assert marc21.has(':tolstoi skos:prefLabel "Толстой, Лев Николаевич"@ru ; skos:related :sophie')
    assert marc21.has('<tolstoi#entity> rdaa:P50121 "1828-09-09"^^xsd:date') == (profile == "rda")


def test_files_of_the_two_formats_link_to_each_other():
    graph = convert(
        """
        001 FRBNF119719710
        200 #1$aSand$bGeorge$f1804-1876
        500 #1$aChopin$bFrédéric$f1810-1849
        550 ##$3sh85021262$aChats
        """,
        """
        001 chopin
        100 1#$aChopin, Frédéric,$d1810-1849

        001 musset
        100 1#$aMusset, Alfred de
        500 1#$aDupin, Aurore$0(FrPBN)11971971

        001 sh 85021262
        003 DLC
        150 ##$aCats
        """,
    )
    assert graph.has(":FRBNF119719710 skos:related :chopin, :musset, :sh85021262")
    assert graph.codes == []
