"""The characters that the fonts Symbol and Wingdings draw in the place of others."""

_PRIVATE = 0xF000  # Word may add this to a code
_SYMBOL = {
    0x20: " !∀#∃%&∋()∗+,−./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾"
    "αβχδεφγηιϕκλµνοπθρστυϖωξψζ{|}∼",
    0xA0: "€ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…⏐⎯↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓◊⟨®©™∑",
    0xF1: "⟩∫",
}
# Those that Word's AutoCorrect and its check boxes use.
_WINGDINGS = {
    0x4A: "☺😐☹",
    0x6C: "●",
    0x6E: "■□",
    0xA7: "▪☐",
    0xDF: "←→↑↓",
    0xE7: "⇐⇒",
    0xF3: "⇔",
    0xFB: "✗✓☒☑",
}
FONTS = {
    font: {
        base + code: character
        for first, run in runs.items()
        for code, character in enumerate(run, first)
        for base in (0, _PRIVATE)
    }
    for font, runs in (("Symbol", _SYMBOL), ("Wingdings", _WINGDINGS))
}
