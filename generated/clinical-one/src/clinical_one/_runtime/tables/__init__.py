# Copied from wirewright's runtime. Change that, not this file.
"""Operations whose items are rows of text cells."""
