"""Small files of linked records, for Hypothesis."""

from hypothesis import strategies as st

ids, names = st.sampled_from("123456"), st.sampled_from(["Aube", "Brume", "Ciel", "Dune", "Eau"])
links = st.builds(
    "5{} ##{}{}".format,
    st.sampled_from(["50", "50", "00"]),
    st.sampled_from(["", "$5g", "$5h"]),
    st.one_of(ids.map("$3{}".format), names.map("$a{}".format), st.builds("$3{}$a{}".format, ids, names)),
)
others = st.sampled_from(["005 20200101", "005 20210101", "010 ##$a0000000121032683", "400 #1$aAutre"])
records = st.builds(
    lambda status, tag, name, fields: (f"LDR 00000{status}x##a2200000###45##", f"{tag} ##$a{name}", *fields),
    st.sampled_from("nnnnd"),
    st.sampled_from(["250", "250", "200"]),
    names,
    st.lists(links | others, max_size=4),
)
files = st.dictionaries(ids, records, min_size=1)
profiles = st.sampled_from(["rda", "rda", "skos", "full"])


def text(file):
    return "".join("\n".join([leader, f"001 {id}", *fields]) + "\n\n" for id, (leader, *fields) in file.items())
