"""Talking to a program in any language, as docs/manual/protocol.md specifies."""
