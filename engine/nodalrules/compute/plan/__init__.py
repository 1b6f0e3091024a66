"""How each entry gets its value in one era."""
