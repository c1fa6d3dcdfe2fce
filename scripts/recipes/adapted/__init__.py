"""The one recipe of the languages that adapt the multilingual teacher."""
