"""Builds index.html, the page on which an engineer explores a study's design curves without a network."""
