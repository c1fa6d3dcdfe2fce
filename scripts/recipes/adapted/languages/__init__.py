"""A module for each language: its declaration, and the reading of its lexicon."""

from scripts.recipes.adapted.languages.dutch import DUTCH
from scripts.recipes.adapted.languages.french import FRENCH
from scripts.recipes.adapted.languages.german import GERMAN
from scripts.recipes.adapted.languages.italian import ITALIAN
from scripts.recipes.adapted.languages.russian import RUSSIAN
from scripts.recipes.adapted.languages.spanish import SPANISH

LANGUAGES = GERMAN, SPANISH, FRENCH, ITALIAN, DUTCH, RUSSIAN
