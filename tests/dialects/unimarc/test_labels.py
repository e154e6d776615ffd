import pytest
from support.graphs import BASE, convert


@pytest.mark.parametrize(
    ("field", "label"),
    [
        ("200 ##$aVlad$dIII$f1430?-1476?$cprince de Valachie", "Vlad III (prince de Valachie ; 1430?-1476?)"),
        ("200 #|$aDoyle$bArthur$cmédecin$f1859-1930", "Doyle, Arthur (1859-1930 ; médecin)"),
        ("200 #1$aDu Parc,$cDame$bAnne", "Du Parc, Dame, Anne"),
        ("200 #1$aEdmonds,$bP.$g(Paul)", "Edmonds, P. (Paul)"),
        ("200 #1$aSand,$bGeorge,$4070", "Sand, George"),
        ("200 #1$aRossi$b, Luca $b : de", "Rossi, Luca : de"),
        ("200 #1$aSand$b$f1804-1876$9x$Qy", "Sand (1804-1876)"),
        ("200 #1$aSand$pUniversité de Paris", "Sand (Université de Paris)"),
        ("200 #0$c(Tang)$aLi Bai$f701-762", "Li Bai (Tang) (701-762)"),
        ("200 #1$ASand$BGeorge", "Sand, George"),
        ("200 #1$aSand$bGeorge$kattribué à", "Sand, George (attribué à)"),
        ("200 #1$a\u200f Sand\u00a0 $bGeorge\u200e", "Sand, George"),
        ("210 12$aGreen Party$c(Wales).$bConference$d(7th ;$f1992 ;$eBangor)", "Green Party (Wales). Conference (7th ; 1992 ; Bangor)"),
        ("210 02$aUniversité$cLille$bFaculté$c1995-....", "Université (Lille). Faculté (1995-....)"),
        ("210 02$aItalia$b. Senato", "Italia. Senato"),
        ("210 02$aS.N.C.F.$b. Musée", "S.N.C.F. Musée"),
        ("217 ##$aUne ancre$bFestina lente$f1502", "Une ancre (Festina lente ; 1502)"),
        ("223 ##$aFigaro$cbarbier", "Figaro (barbier)"),
        ("230 ##$aConcertos$rhautbois$sop. 9$uFa majeur", "Concertos. hautbois. op. 9. Fa majeur"),
        ("230 ##$aL'@amour fou$nfilm$n1969", "L'amour fou (film ; 1969)"),
        ("232 ##$aKalevala$h2$mFrançais$o1931", "Kalevala. 2 (Français ; 1931)"),
        ("240 ##$1200#1$aVerne,$bJules,$f1828-1905.$1230##$aLe Rayon vert$jCartes", "Verne, Jules, 1828-1905. Le Rayon vert -- Cartes"),
        ("240 ##$121002$aSénat$cFrance$1230##$aRèglement$n1959", "Sénat (France). Règlement (1959)"),
        ("240 ##$10011234$1215##$aFrance.$1230##$aTraités", "France. Traités"),
        ("241 #1$31$oISNI 0000 0001 2122 2356$aErckmann, Émile$32$aChatrian, Alexandre$tL'ami Fritz", "Erckmann, Émile ; Chatrian, Alexandre. L'ami Fritz"),
        ("242 #1$31$aVerne, Jules$tLe Rayon vert$mAnglais$o1883", "Verne, Jules. Le Rayon vert (Anglais ; 1883)"),
        ("243 #1$aFrance$bSénat$tTraités$eItalie$f1947", "France. Sénat. Traités (Italie ; 1947)"),
        ("250 ##$aChats,$xMoeurs", "Chats -- Moeurs"),
        ("250 ##$aArrobase (@)", "Arrobase (@)"),
        ("260 ##$aItalie$bVénétie$dVenise$f1501", "Italie -- Vénétie -- Venise -- 1501"),
    ],
)  # fmt: skip
def test_a_label_is_the_heading_as_a_catalogue_displays_it(field, label):
    assert convert(f"001 1\n{field}\n").literals(":1 skos:prefLabel ?x") == {f"{label}@fr"}


@pytest.mark.parametrize(
    ("field", "kind"),
    [
        ("230 ##$aBible$mLatin", "rdac:C10006"),
        ("240 ##$1200#1$aWilde$1230##$aSalomé$mAnglais", "rdac:C10006"),
        ("154 ##$axb\n230 ##$aBible", "rdac:C10006"),
        ("154 ##$axa\n230 ##$aBible", "rdac:C10001"),
        ("243 #1$aFrance$tConstitution", "rdac:C10001"),
    ],
)
def test_a_title_with_a_language_is_an_expression(field, kind):
    assert convert(f"001 1\n{field}\n").has(f":1 foaf:focus/a {kind}")


def test_a_name_that_says_it_is_fictitious_is_no_person():
    graph = convert("001 1\n200 #0$aPinocchio$cpersonnage fictif\n\n001 2\n200 #1$aFictif$bJean$cpeintre\n")
    assert graph.values("?x foaf:focus ?entity") == {BASE + "2"}


def test_a_second_heading_of_another_type_is_no_label_of_the_first():
    graph = convert("LDR 00000nx##a2200000###45##\n001 1\n200 #1$aSand\n250 ##$aChats\n")
    assert graph.literals(":1 skos:prefLabel|skos:altLabel ?x") == {"Sand@fr"}
    assert graph.codes == ["heading-extra"]


def test_the_address_of_a_record_without_a_number_is_pinned():
    # printf 'topic\nChats' | sha256sum
    assert convert("250 ##$aChats\n").values("?x a skos:Concept") == {BASE + "heading/ba8581c14d89af246677"}


def test_a_number_cannot_climb_out_of_the_base():
    graph = convert("001 ..\n250 ##$aA\n\n001 ../b#c\n250 ##$aB\n")
    assert graph.values("?x a skos:Concept") == {BASE + "%2E%2E", BASE + "..%2Fb%23c"}


@pytest.mark.parametrize(
    ("base", "concept", "entity"),
    [
        ("http://x.example/a", "http://x.example/a/7", "http://x.example/a/7#entity"),
        ("http://x.example/a#", "http://x.example/a#7", "http://x.example/a#7-entity"),
        ("http://x.example/?id={id}", "http://x.example/?id=7", "http://x.example/?id=7#entity"),
        ("urn:x:", "urn:x:7", "urn:x:7#entity"),
    ],
)
def test_bases(base, concept, entity):
    assert convert("001 7\n200 #1$aSand\n", base_uri=base).has(f"<{concept}> foaf:focus <{entity}>")


def test_under_a_base_with_a_hash_no_record_has_the_address_of_an_entity():
    graph = convert("001 x\n200 #1$aSand\n\n001 x-entity\n250 ##$aChats\n", base_uri="http://x.example/a#")
    assert not graph.has("?s a skos:Concept, rdac:C10004")
