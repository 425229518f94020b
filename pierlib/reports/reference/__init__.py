"""The reference to all inputs, for people and for editors. It is generated from the descriptions on their fields."""
