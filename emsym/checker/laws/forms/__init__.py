"""The other forms in which people write a derived law. Only the writing of the index needs them."""
