"""Translating a small subset of Python into Gallina, the language of Coq. All of it is trusted.

Read the modules in this order:

    source       finding a definition in the installed source, and refusing a name bound twice
    primitives   the built-ins that are not translated; `Python.v` says what each means
    signatures   what a translated function takes and returns
    annotations  Python's types as Coq's, so that Coq refuses an ill-typed translation
    ownership    what may be changed in place: only what has a single name
    expressions  an expression as a term, after the steps that compute its parts
    statements   a function's body as one computation
    classes      a class as its methods and its constructor
    program      functions as definitions, each after those that it uses

Each of Python's names gets a `'`, so that it hides no primitive: `step.climb` is `step'climb`.
"""
