"""`python -m unimarc2rdf`."""

from .cli import main

if __name__ == "__main__":
    main(prog_name="unimarc2rdf")
