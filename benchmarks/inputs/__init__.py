"""How the readers stand up to damaged files."""
