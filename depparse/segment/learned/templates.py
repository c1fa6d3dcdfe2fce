"""What the learned tokenizer's three classifiers look at. All of it is part of the model format.

A template joins attributes of units at offsets from the one being decided.
"""

from depparse.segment.learned import dictionary
from depparse.segment.learned.classifier import compile_templates

# The first attributes depend on a unit's form alone, and the last three on its place.
ATTRIBUTES = (
    *("word", "shape", "first", "last", "suffix", "length", "tag", "usual", "affix", "stem"),
    *("gap", "since", "until"),
)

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
JOIN = compile_templates(_JOIN, ATTRIBUTES)
# The same, where words have no spaces between them and a dictionary describes each place.
JOIN_UNSPACED = compile_templates(
    _JOIN
    + """
    odds:0 odds:0,script:0,script:1 odds:-1,odds:0 odds:0,odds:1 odds:0,word:0 odds:0,word:1
    odds:0,across:0 across:0,script:0,script:1 ends:0,script:0,script:1 starts:0,script:0,script:1
    ends:0,starts:0 ends:0,starts:0,across:0 ends:0,across:0 starts:0,across:0
    ends:0,word:1 starts:0,word:0 across:0,word:0 across:0,word:1 ends:0,word:0 starts:0,word:1
    ends:1,word:1 starts:-1,word:0 ends:-1,word:0,starts:0 ends:0,word:1,starts:1
    script:-1,script:0,script:1,script:2 script:-1,script:0,script:1 script:0,script:1,script:2
    script:-1,word:0,script:1 script:0,word:1,script:2 script:-1,word:0,word:1
    word:0,word:1,script:2
    """,
    (*ATTRIBUTES, *dictionary.ATTRIBUTES),
)

# Does a sentence end with this token?
END = compile_templates(
    """
    gap:0 word:0 word:1 word:-1 word:2 word:0,word:1 word:-1,word:0 word:1,word:2
    shape:0,shape:1,gap:0 word:0,shape:1,gap:0 shape:0,word:1,shape:1 word:1,shape:1
    shape:-1,shape:0,shape:1 shape:0,shape:1,shape:2 shape:-1,shape:0,shape:1,shape:2
    word:0,gap:-1,gap:0,gap:1 shape:1,gap:0,gap:1 last:0,shape:1,usual:1 usual:1,shape:1
    shape:0,usual:0,shape:1,usual:1 shape:1,usual:1,shape:2,usual:2 tag:0,shape:1,usual:1
    tag:0 tag:1,shape:1 tag:0,tag:1 tag:-1,tag:0 tag:1,tag:2 tag:0,word:1 word:0,tag:1
    tag:-1,tag:0,tag:1 tag:0,tag:1,tag:2 tag:1,tag:2,tag:3 tag:-2,tag:-1,tag:0 tag:-1,word:0
    word:1,tag:2 shape:0,tag:1,tag:2,shape:1 since:0,shape:0,shape:1 until:0,shape:0,shape:1
    since:0,tag:0 until:0,tag:1,shape:1 since:0,until:0 length:-1,shape:-1,word:0
    """,
    ATTRIBUTES,
)

# Is this token several words?
EXPAND = compile_templates(
    """
    word:0 affix:0 affix:0,shape:0 affix:0,stem:0 affix:0,suffix:0 affix:0,length:0 affix:0,tag:0
    word:0,shape:0 word:0,word:-1 word:0,word:1 word:0,tag:-1 word:0,tag:1 word:0,suffix:-1
    word:0,tag:-2,tag:-1 word:0,tag:-1,tag:1 affix:0,tag:-1 affix:0,tag:1 affix:0,word:1
    affix:0,stem:0,tag:1 word:0,word:-2 word:0,last:-1
    """,
    ATTRIBUTES,
)
