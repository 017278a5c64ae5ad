"""`python -m pipeline` is the `underfoot` command, for where that is not on the path."""

from pipeline._cli.app import main

if __name__ == "__main__":
    main()
