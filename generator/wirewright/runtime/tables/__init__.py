"""Operations whose items are rows of text cells."""
