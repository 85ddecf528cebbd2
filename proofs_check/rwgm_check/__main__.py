"""`python -m rwgm_check` is the `rwgm` command."""

from rwgm_check.cli import main

if __name__ == "__main__":
    main()
