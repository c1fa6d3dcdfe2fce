"""Line plots. This needs the `plot` extra."""

import io
from collections.abc import Mapping

import matplotlib
from matplotlib.figure import Figure

_SETTINGS = {
    "text.parse_math": False,
    "svg.hashsalt": "depparse",
    "axes.spines.top": False,
    "axes.spines.right": False,
}


def as_svg(figure: Figure) -> str:
    with matplotlib.rc_context({"svg.hashsalt": "depparse"}):
        figure.savefig(
            text := io.StringIO(), format="svg", metadata={"Date": None, "Creator": None}
        )
    return text.getvalue()


def line_plot(series: Mapping[str, Mapping[str, float]], across: str, upwards: str) -> str:
    """SVG with a line for each name, over the same categories."""
    with matplotlib.rc_context(_SETTINGS):  # type: ignore[arg-type]
        figure = Figure(figsize=(4.8, 3.0), layout="constrained")
        axes = figure.subplots()
        lines = [
            axes.plot(list(points), list(points.values()), "o-")[0] for points in series.values()
        ]
        axes.set(xlabel=across, ylabel=upwards)
        axes.legend(lines, list(series), frameon=False)
        return as_svg(figure)
