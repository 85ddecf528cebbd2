"""Pictures as SVG, for notebooks, the player and the docs. Labels always stay text."""
