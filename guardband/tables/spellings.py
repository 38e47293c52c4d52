"""Headings that the tables of several domains share."""

RESULT = (
    "value, results, values, concentration, conc, content, measurement, measured value, reading, "
    "Wert, Messwert, Ergebnis, Gehalt, Konzentration, valeur, résultat, valor, resultado, valore"
)
# The `doubt` of a column of standard uncertainties.
EXPANDED = (
    r"^U(?![A-Za-z]{2})|\bk ?=|95|[Ee]xpanded",
    "may be an expanded uncertainty. If so, divide it by its k first.",
)
