"""The Japanese words that extraction needs. The treebank has no coordination."""

from depparse.extraction.cues import Cues

# Two negatives that together mean "must", in plain and in polite speech.
_OBLIGATIONS = [
    f"{condition}+{verb}+{ending}"
    for condition in ("ない+ば", "ぬ+ば", "ない+て+は", "ない+と", "ない")
    for verb in ("なる", "いける")
    for ending in ("ない", "ぬ", "ます+ぬ")
]
_OTHER_IDIOMS = [
    f"{opening}+{ending}"
    for opening in ("か+も+しれる", "か+も+知れる", "ぬ+を+える", "ぬ+を+得る", "に+違い")
    for ending in ("ない", "ます+ぬ")
]

CUES = Cues.of(
    collective="一緒 共に ともに 互い 合わせて",
    factual="て で が し から ので の+で のに の+に けど けれど ながら つつ",
    qualifying="""
        ば たら だら なら もし 場合 限り に+よる+と に+よれ+ば
        たぶん 多分 おそらく 恐らく どうやら
        """,
    interrogative="か かしら",
    negative="ない 無い ぬ ず まい",
    verbless="ADJ",
    idioms=" ".join([*_OBLIGATIONS, *_OTHER_IDIOMS]),
)
