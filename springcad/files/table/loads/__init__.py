"""The columns of loads at lengths, for the kinds of spring that work along their axis."""
