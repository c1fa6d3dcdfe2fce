"""A module for each language: its declaration, and the reading of its lexicon."""

from scripts.recipes.adapted.languages.chinese import CHINESE
from scripts.recipes.adapted.languages.danish import DANISH
from scripts.recipes.adapted.languages.dutch import DUTCH
from scripts.recipes.adapted.languages.finnish import FINNISH
from scripts.recipes.adapted.languages.french import FRENCH
from scripts.recipes.adapted.languages.german import GERMAN
from scripts.recipes.adapted.languages.indonesian import INDONESIAN
from scripts.recipes.adapted.languages.italian import ITALIAN
from scripts.recipes.adapted.languages.korean import KOREAN
from scripts.recipes.adapted.languages.norwegian import NORWEGIAN
from scripts.recipes.adapted.languages.romanian import ROMANIAN
from scripts.recipes.adapted.languages.russian import RUSSIAN
from scripts.recipes.adapted.languages.spanish import SPANISH
from scripts.recipes.adapted.languages.swedish import SWEDISH
from scripts.recipes.adapted.languages.turkish import TURKISH
from scripts.recipes.adapted.languages.ukrainian import UKRAINIAN
from scripts.recipes.adapted.languages.vietnamese import VIETNAMESE

LANGUAGES = (
    GERMAN,
    SPANISH,
    FRENCH,
    ITALIAN,
    DUTCH,
    RUSSIAN,
    CHINESE,
    KOREAN,
    TURKISH,
    INDONESIAN,
    UKRAINIAN,
    VIETNAMESE,
    SWEDISH,
    DANISH,
    NORWEGIAN,
    FINNISH,
    ROMANIAN,
)
