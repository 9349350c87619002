"""What the document says of an operation and its servers."""
