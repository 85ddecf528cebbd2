"""The steps of each proof, printed and repaired, under the name of the statement's module."""
