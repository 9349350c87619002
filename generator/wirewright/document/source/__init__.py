"""Reading and parsing files, with a source position for every node."""
