"""Put the default model for EWT into the package, with its credit."""

import depparse
from depparse.pipeline.loading import BUNDLED
from scripts.train_default import model_path

CREDIT = (
    "Trained on UD English-EWT r2.16 (train), annotated by Natalia Silveira, Timothy Dozat, "
    "Sebastian Schuster and others, (c) 2013-2021 The Board of Trustees of The Leland Stanford "
    "Junior University; https://github.com/UniversalDependencies/UD_English-EWT"
)
LICENCE = "CC BY-SA 4.0, https://creativecommons.org/licenses/by-sa/4.0/"


def main() -> None:
    parser = depparse.load(model_path("en_ewt"))
    parser._about |= {"credit": CREDIT, "licence": LICENCE}
    parser.save(BUNDLED)


if __name__ == "__main__":
    main()
