"""The English words that extraction needs."""

from depparse.extraction.cues import Cues

CUES = Cues.of(
    additive="and & n plus as+well+as as+well not+to+mention so then",
    adversative="but yet",
    disjunctive="or and/or /",
    collective="between together jointly collectively combined altogether respectively mutually",
    factual="""
        because since as although though while whilst whereas after before despite by with in for
        to of on upon from at into through about than so+that in+order because+of due+to instead+of
        rather+than without besides
        """,
    qualifying="""
        if unless whether lest provided providing assuming supposing given barring depending
        in+case case event condition otherwise according+to opinion view theory
        perhaps maybe possibly probably presumably apparently allegedly reportedly supposedly
        purportedly ostensibly seemingly hopefully ideally theoretically hypothetically arguably
        conceivably likely rarely seldom sometimes occasionally usually
        """,
    negative="not n't never no neither nor none nobody nothing nowhere hardly scarcely",
    negative_endings="n't",
    idioms="not+only not+just not+merely",
    titles="mr mrs ms miss mister dr drs messrs doctor sir lady lord",
)
