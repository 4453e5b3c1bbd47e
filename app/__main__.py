"""`python -m righting`."""

from righting.cli import main

main()
