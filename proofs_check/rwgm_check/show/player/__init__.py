"""A page that steps through RWGM. Python computes every frame, and the script shows them."""
