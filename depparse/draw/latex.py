"""Trees as a LaTeX document, for tikz-dependency and forest."""

from depparse.data.phrases import Tree
from depparse.data.sentence import Sentence
from depparse.draw.arc_diagram import FULL, Style
from depparse.draw.layout import arcs_of, captions_of, carried_text, printable

HEAD = r"""% Compile with lualatex; for other scripts, load fontspec and a font that has them.
\documentclass[multi={dependency,forest},border=4pt]{standalone}
\usepackage{tikz-dependency}
\usepackage{forest}
\begin{document}
"""
TAIL = "\\end{document}\n"

_ESCAPES = str.maketrans(
    {character: f"\\{character}" for character in "#$%_{}"}
    | {
        "&": r"{\char38}",  # \& separates words in deptext
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        '"': r"\textquotedbl{}",
        "[": "{[}",
        "]": "{]}",
        "-": r"-\kern0pt{}",  # or two would be a dash
    }
)


def _escaped(text: str) -> str:
    return "{" + printable(text).translate(_ESCAPES) + "}"


def _forest(tree: Tree) -> str:
    inside = (
        [f"[{_escaped(tree.word)}, tier=word]"]
        if tree.word is not None
        else [_forest(child) for child in tree.phrases]
    )
    return f"[{_escaped(tree.label or 'TOP')} {' '.join(inside)}]"


def as_latex(sentence: Sentence, style: Style = FULL) -> str:
    carried = carried_text(sentence, style.carried)
    return (f"% {carried}\n" if carried else "") + _drawing(sentence)


def _drawing(sentence: Sentence) -> str:
    if sentence.tree:
        return f"\\begin{{forest}}\n{_forest(sentence.tree)}\n\\end{{forest}}\n"
    arcs, captions = arcs_of(sentence), captions_of(sentence)
    rows = [
        [_escaped(c.form) for c in captions],
        [rf"\scriptsize{_escaped(c.tag)}" for c in captions],
    ]
    lines = [r"\begin{dependency}", r"\begin{deptext}[column sep=1.2em]"]
    lines += [r" \& ".join(row) + r" \\" for row in rows] + [r"\end{deptext}"]
    for head, child, level in arcs:
        label = _escaped(captions[child].deprel)
        style = f"edge height={3 * level}ex"
        if not captions[child].deprel:
            style += ", hide label"
        lines.append(rf"\depedge[{style}]{{{head + 1}}}{{{child + 1}}}{label}")
    top = 3 * (1 + max((arc.level for arc in arcs), default=0))
    for word in sentence:
        if word.head == 0:
            label = _escaped(captions[word.id - 1].deprel or "root")
            lines.append(rf"\deproot[edge height={top}ex]{{{word.id}}}{label}")
    return "\n".join([*lines, r"\end{dependency}", ""])
