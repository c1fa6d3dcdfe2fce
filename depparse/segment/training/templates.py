"""What a new tokenizer's three classifiers look at. A model stores the templates that it uses.

A template joins attributes of units at offsets from the one being decided. Each classifier has
templates over words, and templates over the classes that carry over to words never seen.
"""

from depparse.segment.learned.classifier import Classifier, WeightTable

_WORD_BITS, _CLASS_BITS = 19, 17

# Is this atom in one token with the next?
_JOIN = """
    gap:0 word:0,gap:0 word:1,gap:0 word:0,word:1,gap:0 shape:0,shape:1,gap:0
    word:-1,gap:-1,gap:0 word:2,gap:1,gap:0 word:0,shape:1,gap:0 shape:0,word:1,gap:0
    word:-1,word:0,gap:-1,gap:0 word:1,word:2,gap:0,gap:1 word:-1,word:0,word:1 word:0,word:1,word:2
    shape:-1,shape:0,shape:1,gap:-1 shape:0,shape:1,shape:2,gap:1 shape:0,shape:1,gap:-1,gap:1
    shape:-2,shape:-1,shape:0,shape:1 shape:0,shape:1,shape:2,shape:3 word:0,word:1,gap:1
    word:0,word:1,shape:2,gap:1 shape:-1,word:0,word:1,gap:-1 word:-1,word:0,shape:1,gap:0
    shape:0,word:1,word:2,gap:1 length:0,shape:0,word:1,gap:1 word:0,length:1,shape:1,gap:-1
    tag:0,tag:1,gap:0 tag:0,word:1,gap:0 word:0,tag:1,gap:0 tag:0,shape:1,tag:2 tag:-1,shape:0,tag:1
    tag:-1,tag:0,tag:1 tag:0,tag:1,tag:2 last:0,first:1,gap:0 suffix:0,shape:1,gap:0
    shape:1,usual:2,shape:2,gap:1 usual:0,usual:1,shape:0,shape:1 shape:0,shape:1,until:1
    gap:-2,gap:-1,gap:0,gap:1 gap:0,gap:1,gap:2,shape:1 word:-2,word:-1,word:0,word:1
    """
_JOIN_CLASSES = """
    piece:0,piece:1 piece:-1,piece:0,piece:1 piece:0,piece:1,piece:2
    piece:-1,piece:0,piece:1,piece:2 near_left:0,near_right:0 far_left:0,far_right:0
    near_left:0,far_right:0 far_left:0,near_right:0 far_left:0,outline:1 outline:0,far_right:0
    near_left:0,piece:1 piece:0,near_right:0 head:0,outline:0,outline:1 head:0,piece:0,class:1
    context:0 context:1,kind:0 context:1,opening:1 context:1,earlier:1 context:1,later:1
    context:1,last_length:1,later:1 before:1,ending:1 ending:1,after:1,kind:0 ending:0,after:0
    """
# More, where words have no spaces between them and a dictionary describes each place.
_JOIN_UNSPACED = """
    odds:0 odds:0,script:0,script:1 odds:-1,odds:0 odds:0,odds:1 odds:0,word:0 odds:0,word:1
    odds:0,across:0 across:0,script:0,script:1 ends:0,script:0,script:1 starts:0,script:0,script:1
    ends:0,starts:0 ends:0,starts:0,across:0 ends:0,across:0 starts:0,across:0
    ends:0,word:1 starts:0,word:0 across:0,word:0 across:0,word:1 ends:0,word:0 starts:0,word:1
    ends:1,word:1 starts:-1,word:0 ends:-1,word:0,starts:0 ends:0,word:1,starts:1
    script:-1,script:0,script:1,script:2 script:-1,script:0,script:1 script:0,script:1,script:2
    script:-1,word:0,script:1 script:0,word:1,script:2 script:-1,word:0,word:1
    word:0,word:1,script:2
    """

# Does a sentence end with this token?
_END = """
    gap:0 word:0 word:1 word:-1 word:2 word:0,word:1 word:-1,word:0 word:1,word:2
    shape:0,shape:1,gap:0 word:0,shape:1,gap:0 shape:0,word:1,shape:1 word:1,shape:1
    shape:-1,shape:0,shape:1 shape:0,shape:1,shape:2 shape:-1,shape:0,shape:1,shape:2
    word:0,gap:-1,gap:0,gap:1 shape:1,gap:0,gap:1 last:0,shape:1,usual:1 usual:1,shape:1
    shape:0,usual:0,shape:1,usual:1 shape:1,usual:1,shape:2,usual:2 tag:0,shape:1,usual:1
    tag:0 tag:1,shape:1 tag:0,tag:1 tag:-1,tag:0 tag:1,tag:2 tag:0,word:1 word:0,tag:1
    tag:-1,tag:0,tag:1 tag:0,tag:1,tag:2 tag:1,tag:2,tag:3 tag:-2,tag:-1,tag:0 tag:-1,word:0
    word:1,tag:2 shape:0,tag:1,tag:2,shape:1 since:0,shape:0,shape:1 until:0,shape:0,shape:1
    since:0,tag:0 until:0,tag:1,shape:1 since:0,until:0 length:-1,shape:-1,word:0
    ending:0,next_word:0 ending:0,last_word:0,after:0
    """
_END_CLASSES = """
    context:0 context:0,opening:0 context:0,earlier:0 context:0,later:0 context:0,enclosed:0
    before:0,ending:0 ending:0,after:0 ending:0,after:0,enclosed:0 ending:0,tag:1,enclosed:0
    ending:0,after:0,kind:0,kind:1 before:0,ending:0,earlier:0 ending:0,after:0,since:0
    ending:0,after:0,opening:0 ending:0,last_tag:0 ending:0,last_tag:0,tag:1
    context:0,until:0 context:0,last_length:0,later:0
    """

# Is this token several words?
_EXPAND = """
    word:0 affix:0 affix:0,shape:0 affix:0,stem:0 affix:0,suffix:0 affix:0,length:0 affix:0,tag:0
    word:0,shape:0 word:0,word:-1 word:0,word:1 word:0,tag:-1 word:0,tag:1 word:0,suffix:-1
    word:0,tag:-2,tag:-1 word:0,tag:-1,tag:1 affix:0,tag:-1 affix:0,tag:1 affix:0,word:1
    affix:0,stem:0,tag:1 word:0,word:-2 word:0,last:-1
    """
_EXPAND_CLASSES = """
    affix:0,class:0 affix:0,knowledge:0 affix:0,stem_end:0 knowledge:0,class:0 knowledge:0,stem:0
    stem_end:0 knowledge:0,stem_end:0 knowledge:0,stem_end:0,tag:0
    """


def untrained_classifiers(has_dictionary: bool) -> dict[str, Classifier]:
    templates = {
        "join": (_JOIN + _JOIN_UNSPACED * has_dictionary, _JOIN_CLASSES),
        "end": (_END, _END_CLASSES),
        "expand": (_EXPAND, _EXPAND_CLASSES),
    }
    return {
        name: Classifier(
            {
                "words": WeightTable(words.split(), _WORD_BITS),
                "classes": WeightTable(classes.split(), _CLASS_BITS),
            }
        )
        for name, (words, classes) in templates.items()
    }
