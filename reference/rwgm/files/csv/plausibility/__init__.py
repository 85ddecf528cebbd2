"""What a careful colleague would say about the files that were read.

These checks only give notes. Each names the lines, and the flag that settles it if one does. They
change no result, so they may use floats and rules of thumb; the thresholds are set so that ordinary
data gets no note.
"""
