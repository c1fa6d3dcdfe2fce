"""The tokenizer of formats 1 to 3, whose classifiers were overruled by heuristics.

Its weights carry over as they are. Each heuristic that a model used becomes some large weights
beside them, so that it still has the last word. A tokenizer that was made of rules alone becomes
such weights alone.
"""

import json
from collections import Counter, defaultdict
from itertools import product
from pathlib import Path
from string import ascii_letters

import numpy as np

from depparse.base.characters import caseless
from depparse.base.stored import State, Stored
from depparse.segment.learned.attributes import hashed
from depparse.segment.learned.classifier import SCALE, WeightTable
from depparse.segment.learned.expansions import STEM, Expansions
from depparse.segment.learned.tokenizer import CLASSIFIERS, LearnedTokenizer
from depparse.segment.statistics import LEADING, PLAIN, CorpusStatistics
from depparse.segment.tokens import Expansion
from depparse.store.migrations.boundaries import force_boundaries, force_periods
from depparse.store.migrations.forcing import CERTAIN, ForcedWeights

_FACTS = json.loads(Path(__file__).with_name("tokenizer_0_3.json").read_bytes())
_OLD_BITS = 19
_DETERMINERS = 20  # at most this many words share the tag of a determiner or the like
_WEIGHTS = {"whole": CERTAIN, "apart": -CERTAIN, "open": 0.0}  # by a special token's convention
_OUTLINES, _CLASSES, _WORDS = (
    "far_left:0,far_right:0",
    "near_left:0,near_right:0",
    "word:0,word:1,gap:0",
)
_BEFORE_MARK, _AFTER_MARK = "outline:0,word:1,outline:2,gap:1", "outline:-1,word:0,outline:1,gap:-1"


def migrated_tokenizer(old: State) -> State:
    is_learned, guides = old["method"] == "learned", old.get("guides", {})
    exceptions = set(guides.get("exceptions", ()))
    conventions = dict(
        zip(*(guides.get("compounds", {}).get(x, ()) for x in ("keys", "habits")), strict=True)
    )
    state: State = {"words": [], "entries": [], "spaced_words": False} | old
    state["statistics"] = _statistics(old, conventions).state()
    state["splits_last_period"] = bool(guides) and "last period joined" not in exceptions
    if not is_learned:
        state["expansions"] = _clitics(old["listed"]).state()
    for name in CLASSIFIERS:
        words = _old_table(old, name) if is_learned else WeightTable([], 0)
        state[name] = {"words": words.state()}

    tokenizer = LearnedTokenizer.restore(Stored(state))
    join, end, expand = (ForcedWeights(tokenizer) for _ in CLASSIFIERS)
    force_boundaries(end, exceptions if guides or not is_learned else None, is_learned)
    if guides or not is_learned:
        force_periods(join, exceptions)
    if guides:
        _force_special_tokens(join, conventions)
        _force_elisions(join, conventions)
    if is_learned:
        _force_typos(expand)
    else:
        _force_rules(join, old["split_hyphens"])
        expand.at_values("is_expandable:0", CERTAIN, 1)
    for name, forced in zip(CLASSIFIERS, (join, end, expand), strict=True):
        state[name] |= {template: table.state() for template, table in forced.tables.items()}
    return state


def _old_table(old: State, name: str) -> WeightTable:
    more = _FACTS["templates"]["unspaced"] if name == "join" and "dictionary" in old else ""
    table = WeightTable(f"{_FACTS['templates'][name]} {more}".split(), _OLD_BITS)
    weights = Stored(old).array(name, np.float16, [1 << _OLD_BITS], (-100, 100))
    used = np.flatnonzero(weights.view(np.int16))
    table.weights[used] = np.rint(weights[used].astype(np.float32) * SCALE)
    return table


def _statistics(old: State, conventions: dict[str, str]) -> CorpusStatistics:
    usage = old.get("guides", {}).get("usage", {})
    listed = [word[:-1] for word in old.get("listed", ()) if word.endswith(".")]
    roles, starters = dict.fromkeys(listed, PLAIN), []
    if old["method"] == "rules" and old.get("english", True):
        roles |= dict.fromkeys(_FACTS["english_titles"], LEADING)
        starters = _FACTS["english_starters"]
    roles |= zip(usage.get("abbreviations", ()), usage.get("roles", ()), strict=True)
    common, openers, non_final, verbs, capitals = (
        frozenset(map(caseless, usage.get(key, ())))
        for key in ("small", "openers", "dangling", "speech_verbs", "capital_words")
    )
    prefixes = {key.removeprefix("hyphen ") for key in conventions if key.startswith("hyphen ")}
    return CorpusStatistics(
        roles,
        common,
        openers.union(starters),
        non_final,
        verbs,
        capitals,
        frozenset(prefixes) - non_final,
    )


def _clitics(listed: list[str]) -> Expansions:
    parts = [(STEM, word) for word in listed if word.startswith(("'", "n't"))]
    parts += [(word, STEM) for word in listed if word.endswith("'")]
    return Expansions({"".join(each): Expansion(each, multiword=False) for each in parts})


def _force_typos(expand: ForcedWeights) -> None:
    """A treebank splits typos such as `its` for `it's`. A known word was split in that way only
    before a determiner, and a noun never lost a single letter."""
    lexicon, expansions = expand.tokenizer.lexicon, expand.tokenizer.expansions
    inflections, rules = expansions.inflections(lexicon), expansions.rules
    affixes = [rule for rule in inflections if STEM in rule]
    expand.at_values("affix:0", -CERTAIN, hashed(affixes))
    sizes = Counter(entry[1:] for entry in lexicon.values())
    determiners = hashed([tag for tag, size in sizes.items() if size <= _DETERMINERS])
    for rule in rules:
        if STEM not in rule and expansions.lacks_apostrophe(rule):
            is_refused = rule in inflections or rule in lexicon
            weight = CERTAIN * ((expansions.affix(rule) in affixes) - is_refused)
            expand.at_values("word:0", weight, hashed([rule]))
            if is_refused and rule not in inflections:
                expand.at_values("tag:1,word:0", CERTAIN, determiners, hashed([rule]))


def _force_rules(join: ForcedWeights, splits_hyphens: bool) -> None:
    inner = list(product("a0", "'’.&_" + ("" if splits_hyphens else "-/"), "a0"))
    join.at_texts(_BEFORE_MARK, CERTAIN / 2, [f"{a}|{mark}{b}" for a, mark, b in inner])
    join.at_texts(_AFTER_MARK, CERTAIN / 2, [f"{a}{mark}|{b}" for a, mark, b in inner])
    join.at_texts(_OUTLINES, CERTAIN / 2, ["0|/|0", "0|/|0|/|0"])
    join.at_texts(_WORDS, CERTAIN / 2, ["!|?", "?|!", *(f"{x}|{x}" for x in "-*=_~#+`'")])
    join.at_texts(
        _WORDS,
        CERTAIN / 2,
        [f"'|{x[1:]}" for x in join.tokenizer.expansions.suffixes if x[0] == "'"],
    )


def _force_special_tokens(join: ForcedWeights, conventions: dict[str, str]) -> None:
    """A convention is to keep a kind of token whole, to cut it apart, or to leave that open."""
    for kind, (usual, examples) in _FACTS["special_tokens"].items():
        for template, texts in examples.items():
            join.at_texts(template, _WEIGHTS[conventions.get(kind, usual)], texts.split())
    of_units = _WEIGHTS[conventions.get("unit like aa", conventions.get("unit", "open"))]
    of_hyphens = _WEIGHTS[conventions.get("hyphen", "open")]
    join.at_texts("outline:0,near_right:0", of_units, ["0|qq"])
    join.at_texts(_BEFORE_MARK, of_hyphens, ["a|-a"])
    join.at_texts(_AFTER_MARK, of_hyphens, ["a-|a"])
    for way, weight in _WEIGHTS.items():
        keys = [key.partition(" ") for key, each in conventions.items() if each == way]
        units, prefixes = (
            [word for own, _, word in keys if own == kind and word.isalpha()]
            for kind in ("unit", "hyphen")
        )
        join.at_texts("outline:0,word:1", 2 * weight or -of_units, [f"0|{x}" for x in units])
        weight = 2 * weight or -of_hyphens
        join.at_texts("word:0,word:1,outline:2,gap:1", weight, [f"{x}|-a" for x in prefixes])
        join.at_texts("word:-1,word:0,outline:1,gap:-1", weight, [f"{x}-|a" for x in prefixes])


def _force_elisions(join: ForcedWeights, conventions: dict[str, str]) -> None:
    """After a letter and an apostrophe, as in `l'Union` and `O'Neill`."""
    letters = defaultdict(list)
    for letter in ascii_letters:
        shape = "A" if letter.isupper() else "a"
        keys = f"elision {letter}'", f"elision like {shape}'", "elision"
        letters[next(filter(None, map(conventions.get, keys)), "open")].append(letter)
    for way in ("whole", "apart"):
        # The class tells a word from a clitic of one letter, as in `I'm`.
        before, after = (
            [f"{x}{cut}{word}" for x in letters[way] for word in ("Qq", "qq")]
            for cut in ("|'", "'|")
        )
        join.at_texts("word:0,class:0,word:1,class:2", CERTAIN, before)
        join.at_texts("word:-1,class:-1,word:0,class:1", _WEIGHTS[way], after)
