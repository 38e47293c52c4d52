"""Headings that the tables of several kinds share."""

TARGET = (
    "sampling target, sample target, target id, target name, target no, batch, lot, Charge, "
    "Probenahmeziel, cible, objetivo, location, site, station, field, well, bay, plot, Standort, "
    "Messstelle, Feld, lote, sampler"
)
NAME = f"{TARGET}, name, label, id, sample id, sample name, sample, no, nr, number, Probe"
