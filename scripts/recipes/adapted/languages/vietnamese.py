"""Vietnamese. A word may be several syllables, and its lemma is its form.

Its tokenizer learns the words from text that a teacher has segmented. The published word lists are
under the GPL, or do not say where they came from.
"""

from depparse.extraction.cues import Cues
from depparse.segment.statistics import CLOSING, LEADING, NUMBERED, PLAIN
from scripts.recipes.adapted.language import Language
from scripts.recipes.social_media import Tags

VIETNAMESE = Language(
    code="vi",
    treebanks=("vi_vtb",),
    credit=(
        "Trained on UD Vietnamese-VTB, by Nguyễn Thị Lương, Hà Mỹ Linh, Lê Hồng Phương and Nguyễn "
        "Thị Minh Huyền, and on model-labelled text from Wikipedia, Tatoeba and news"
    ),
    example="Một công ty đã thiết kế cây cầu. Lan và Nam không mua nhà.",
    lexicon=tuple,
    function_words="""
        PRON tôi tôi
        PRON tớ tớ
        PRON tao tao
        PRON mày mày
    """,
    abbreviations={
        LEADING: "TP Tp TS ThS PGS GS BS KS TT Q P Mr Mrs Dr St",
        PLAIN: "Jr Inc Ltd",
        CLOSING: "v.v",
        NUMBERED: "tr",
    },
    cues=Cues.of(
        additive="và & cùng lẫn rồi",
        adversative="nhưng song mà còn",
        disjunctive="hoặc hay hay+là hoặc+là và/hoặc /",
        collective="giữa nhau chung lần+lượt",
        factual="vì bởi bởi+vì do tại+vì tuy dù mặc+dù khi sau trước để nên",
        qualifying="""
            nếu nếu+như giá+như hễ trừ+khi theo có+lẽ có+thể hình+như dường+như chắc nghe+nói
            hiếm+khi đôi+khi thỉnh+thoảng thường có+vẻ thông+thường suýt
            """,
        interrogative="à ư hả chăng",
        negative="không chẳng chả chưa đừng chớ không+thể chưa+thể ko",
        idioms="không+chỉ không+những chẳng+những",
        verbless="ADJ NOUN NUM",
        titles="ông bà anh chị cô ts gs bs bác+sĩ giáo+sư",
    ),
    interjections="ôi ồ ủa ơ chà alô haha ok vâng dạ ừ",
    shortened="không:ko được:đc với:vs gì:j rồi:r",
    needs_segmenting=True,
    spliced_copies=3,
    social_media_tags=Tags("Z", "NNP"),
)
