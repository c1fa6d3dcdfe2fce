"""A text for the page to start with."""

from depparse.segment.language import LanguageProfile

EXAMPLES = {
    "en": "Our library was built by local masons. Ann and Bob did not return the books.",
    "pt": "A ponte foi projetada por uma empresa dinamarquesa. A Ana e o Rui não pintaram a casa.",
    "ja": "デンマークの会社がその橋を設計した。田中さんは昨日、駅で新聞を買わなかった。",
    "ar": "صممت شركة دنماركية هذا الجسر في العام الماضي.",
    "de": "Die Brücke wurde von einer dänischen Firma entworfen, und sie ist nicht sehr alt.",
    "es": "El puente fue diseñado por una empresa danesa, y no es muy antiguo.",
    "fr": "Le pont a été conçu par une entreprise danoise, et il n'est pas très vieux.",
    "it": "Il ponte è stato progettato da una ditta danese, e non è molto vecchio.",
    "la": "Milites pontem in flumine fecerunt, et hostes ad urbem non venerunt.",
    "nl": "De brug is door een Deens bedrijf ontworpen, en hij is niet erg oud.",
    "pl": "Duńska firma zaprojektowała ten most, który nie jest bardzo stary.",
    "ru": "Этот мост построила датская компания, и он не очень старый.",
    "tr": "Bu köprüyü bir Danimarka şirketi tasarladı ve çok eski değil.",
    "vi": "Một công ty của Đan Mạch đã thiết kế cây cầu này.",
    "zh": "一家丹麥公司在去年設計了這座橋。",
}


def example_for(language: str, profile: LanguageProfile | None) -> str:
    """For a model of no known language, the one that has the most of its common words, if any."""
    if language in EXAMPLES or not profile:
        return EXAMPLES.get(language, "" if language else EXAMPLES["en"])
    best = max(EXAMPLES.values(), key=profile.count_in)
    return best if not language and profile.count_in(best) >= 3 else ""
