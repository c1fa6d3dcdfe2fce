"""The official validator of Universal Dependencies."""

import re
import subprocess
import sys
from pathlib import Path


def invalid_ids(path: Path, language: str, level: int) -> set[str]:
    """The `sent_id` of each sentence in which it finds an error."""
    validator = Path(sys.executable).with_name("udvalidate")
    options = ["--lang", language, "--level", str(level), "--max-err", "0", "--no-warnings"]
    report = subprocess.run([validator, *options, path], capture_output=True, text=True).stderr
    if not re.search(r"\*\*\* (PASSED|FAILED)", report):
        raise SystemExit(report)
    return set(re.findall(r"^\[Line \d+ Sent (\S+)\]", report, re.MULTILINE))
