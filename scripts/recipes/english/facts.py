"""Write what is kept beside the English model's weights: its language, scores and common words."""

import json

from depparse.pipeline.archive import read_archive
from depparse.pipeline.installed import bundled_path
from depparse.pipeline.pipeline import Pipeline
from depparse.pipeline.treebank_training import scores_of
from depparse.segment.language import LanguageProfile
from scripts.common.treebanks import sentences_of
from scripts.recipes.english import sources


def main() -> None:
    path = bundled_path("en")
    profile = LanguageProfile.of(
        x for name in sources.TREEBANKS for x in sources.treebank(name, "train")
    )
    assert profile
    about = {"language": "en", "language_name": "English", "treebank": "en_ewt"}
    state = read_archive(path)
    about |= scores_of(Pipeline.restore(state), sentences_of("en_ewt", "test"))
    sizes = {key: state["about"][key] for key in ("sentences", "words", "model_labelled_words")}
    facts = {"describes": sizes, "about": about, "profile": profile.state()}
    path.with_suffix(".json").write_text(json.dumps(facts) + "\n")


if __name__ == "__main__":
    main()
