"""Sealing an issued PDF and verifying one. What `verification` imports knows nothing of Django."""

import warnings

# Importing pyHanko names DSA, which no seal uses; every command would start with this warning.
warnings.filterwarnings("ignore", "DSA is deprecated", module="pyhanko")
