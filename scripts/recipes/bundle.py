"""The command that builds a bundled model."""

from pathlib import Path

import click

from depparse.io.files.folders import files_in
from depparse.store.installed import bundled_path
from scripts.recipes.adapted.build import AdaptedBuild
from scripts.recipes.adapted.languages import LANGUAGES
from scripts.recipes.build import Build
from scripts.recipes.teacher import OWN_TEACHER

RECIPES = {each.language: each for each in OWN_TEACHER} | {
    each.code: each.recipe() for each in LANGUAGES
}
_PATH = click.Path(exists=True, path_type=Path)


@click.command()
@click.argument("language", type=click.Choice(list(RECIPES)))
@click.argument("texts", nargs=-1, required=True, type=_PATH)
@click.option(
    "--exclude", multiple=True, type=_PATH, help="A file whose sentences are not to be learned."
)
@click.option("--network", type=_PATH, help="A model whose network is to be kept.")
@click.option(
    "-o", "target", type=click.Path(path_type=Path), help="By default, the bundled model."
)
def main(
    language: str,
    texts: tuple[Path, ...],
    exclude: tuple[Path, ...],
    network: Path | None,
    target: Path | None,
) -> None:
    """TEXTS are files or folders of plain text for the teacher to label."""
    files = [Path(file) for path in texts for file in files_in(path)]
    by_name = {file.name.partition(".")[0]: file for file in files}
    if len(by_name) < len(files):
        raise click.UsageError("two texts have the same name up to the first dot; rename one")
    recipe = RECIPES[language]
    build = Build if recipe in OWN_TEACHER else AdaptedBuild
    build(recipe, by_name, list(exclude), network).bundle(target or bundled_path(language))


if __name__ == "__main__":
    main()
