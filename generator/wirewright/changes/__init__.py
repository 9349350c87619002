"""What a change of document does to the people who call its SDK, told from the api records."""
