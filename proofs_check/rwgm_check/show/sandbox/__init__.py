"""The sandbox, in which a reader plays the adversary. Its scripts are in `static`."""
