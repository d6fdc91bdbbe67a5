"""How results print and typeset, and how figures, sliders and progress look."""
