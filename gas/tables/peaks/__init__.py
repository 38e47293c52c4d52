"""A chromatograph's peak table: runs in rows, runs in columns, or a row for each peak."""

from gas.tables.peaks.responses import PeakTable, read_peaks

__all__ = ["PeakTable", "read_peaks"]
