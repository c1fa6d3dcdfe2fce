"""Whole processes on one core: parsing with 10,000 overrides, and with none."""

import json
from collections import Counter
from pathlib import Path

from depparse.base.table import table
from depparse.data.sentence import Sentence, raw_text
from scripts.common.measure import DEPPARSE, Systems, in_turns
from scripts.common.treebanks import BUILD, sentences_of

ROUNDS, COPIES, COMMON_WORDS = 9, 5, 2_000
PATTERNS = [r"<[A-Z]+>", r"\[[A-Z]+\]", r"[A-Z]\d{3}[A-Z]", r"CVE-\d+-\d+", r"\{\{\w+\}\}"]


def overrides_for(corpus: list[Sentence]) -> str:
    """A quarter of each kind, from the corpus's rarer words. The tokens and words all occur in it.

    Few of the abbreviations and splits do, as nonsense in the text would itself slow the parser.
    """
    counts = Counter((w.form, w.upos) for each in corpus for w in each if w.form.isalpha())
    usual_tag = {form: tag for (form, tag), _ in reversed(counts.most_common())}
    forms = list(dict.fromkeys(form for (form, _), _ in counts.most_common() if len(form) > 2))
    forms = forms[COMMON_WORDS : COMMON_WORDS + 10_000 - len(PATTERNS)]
    lines = [
        f"token_patterns = {json.dumps(PATTERNS)}",
        f"tokens = {json.dumps(forms[0::4])}",
        f"abbreviations = {json.dumps([f'{form[:-1]}.' for form in forms[1::4]])}",
        "[splits]",
        *(f'"{form}me" = ["{form}", "me"]' for form in forms[2::4]),
        "[words]",
        *(f'"{form}" = {{ lemma = "x", upos = "{usual_tag[form]}" }}' for form in forms[3::4]),
    ]
    return "\n".join(lines)


def main() -> None:
    BUILD.mkdir(exist_ok=True)
    corpus, text = sentences_of("en_ewt", "train"), BUILD / "bench-overrides.txt"
    text.write_text("\n".join([raw_text(corpus)] * COPIES), "utf-8")
    (file := BUILD / "bench-overrides.toml").write_text(overrides_for(corpus), "utf-8")
    parse = [*DEPPARSE, "parse", "--quiet", "-m", "en", "--jobs", 1]
    commands: Systems = {"None": (parse, 1), "10,000": ([*parse, "--overrides", file], 1)}
    in_turns(commands, Path("data/sample.txt"), 1)  # this fills the cache of compiled kernels
    costs = in_turns(commands, text, ROUNDS)
    rows = [[name, x.seconds, 100 * costs["None"].seconds / x.seconds] for name, x in costs.items()]
    print(table(["Overrides", "Seconds", "Speed, %"], rows, 1, markdown=True))


if __name__ == "__main__":
    main()
