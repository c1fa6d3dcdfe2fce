"""Showing why a model gives a sentence its parse: factors, marginals and the chart."""
