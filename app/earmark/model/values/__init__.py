"""How the values of fields are spelled, and what each format can hold."""
