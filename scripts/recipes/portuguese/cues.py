"""The Portuguese words that extraction needs."""

from depparse.extraction.cues import Cues

CUES = Cues.of(
    additive="e & bem+como assim+como",
    adversative="mas porém contudo todavia",
    disjunctive="ou e/ou /",
    collective="entre junto juntos juntas conjuntamente respectivamente respetivamente mutuamente",
    factual="porque pois embora apesar após depois antes para por a ao de em com sem já+que",
    qualifying="""
        se caso contanto salvo condição hipótese segundo conforme acordo opinião
        talvez possivelmente provavelmente aparentemente supostamente alegadamente presumivelmente
        oxalá raramente
        """,
    negative="não nunca jamais nem ninguém nada nenhum tampouco",
    idioms="não+só não+apenas não+somente",
    titles="sr sra dr dra senhor senhora dom dona",
)
