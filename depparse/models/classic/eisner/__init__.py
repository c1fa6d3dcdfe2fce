"""The models of Eisner (1996), estimated by counting."""
