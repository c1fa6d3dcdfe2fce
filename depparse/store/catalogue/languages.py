"""Other codes for the catalogue's languages."""

# Each ISO 639-2 code, bibliographic or terminological, with the ISO 639-1 code that UD uses.
_THREE_LETTERS = """
    afr:af ara:ar arm:hy baq:eu bel:be bul:bg cat:ca ces:cs chi:zh chu:cu cym:cy cze:cs dan:da
    deu:de dut:nl ell:el eng:en est:et eus:eu fao:fo fas:fa fin:fi fra:fr fre:fr geo:ka ger:de
    gla:gd gle:ga glg:gl glv:gv gre:el hat:ht heb:he hin:hi hrv:hr hun:hu hye:hy ice:is ind:id
    isl:is ita:it jpn:ja kat:ka kir:ky kor:ko lat:la lav:lv lit:lt mlt:mt nld:nl nno:nn nob:nb
    nor:no oci:oc per:fa pol:pl por:pt ron:ro rum:ro rus:ru san:sa slk:sk slo:sk slv:sl spa:es
    srp:sr swe:sv tha:th tur:tr uig:ug ukr:uk urd:ur vie:vi wel:cy wol:wo yid:yi zho:zh
"""
_TWO_LETTERS = dict(pair.split(":") for pair in _THREE_LETTERS.split())
# UD has one code for Norwegian, whose default treebank is of Bokmål.
_NORWEGIAN = {"nb": "no", "nn": "no_nynorsk"}


def in_ud(name: str) -> str:
    """UD's code or treebank for a language's code; any other name as it is."""
    name = _TWO_LETTERS.get(name, name)
    return _NORWEGIAN.get(name, name)
