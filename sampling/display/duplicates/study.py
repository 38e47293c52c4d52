"""A duplicates study with its result, and the words that its parts go by."""

import math
import sys
from dataclasses import dataclass

from django.utils.translation import gettext as _

from guardband.figures import figure_beside
from lab.display import amounts
from sampling.engine.duplicates.document import DuplicatesDocument, Method
from sampling.engine.duplicates.result import DuplicatesResult, Estimate

LARGEST_EXPONENT = math.log(sys.float_info.max)


@dataclass(frozen=True)
class Study:
    document: DuplicatesDocument
    result: DuplicatesResult

    @property
    def estimate(self) -> Estimate:
        """The chosen method's, before a bias or the laboratory's figure is taken in."""
        return next(each for each in self.result.estimates if each.name == self.result.method)

    @property
    def is_log(self) -> bool:
        return self.result.method == "log"

    @property
    def is_trial(self) -> bool:
        return self.result.groups == "samplers"

    @property
    def is_adjusted(self) -> bool:
        return bool(self.document.bias or self.document.laboratory)

    @property
    def row_name(self) -> str:
        return _("Sampler") if self.is_trial else _("Target")

    @property
    def between_name(self) -> str:
        return _("Between samplers") if self.is_trial else _("Between targets")

    @property
    def reported(self) -> str:
        return self.expanded(self.result.measurement.standard_uncertainty, self.estimate)

    def expanded(self, standard_uncertainty: float, estimate: Estimate) -> str:
        """As that method states it: a factor, a percentage, or in the unit if its mean is 0."""
        return self.marked(self.size(standard_uncertainty, estimate), estimate)

    def size(self, standard_uncertainty: float, estimate: Estimate) -> str:
        expanded = self.result.coverage_factor * standard_uncertainty
        if estimate.name == "log":
            return factor_text(math.exp(expanded)) if expanded < LARGEST_EXPONENT else "∞"
        if estimate.total.relative_expanded_uncertainty is None:
            return amounts.figure(expanded)
        return amounts.figure(expanded / abs(estimate.mean) * 100)

    def marked(self, size: str, estimate: Estimate) -> str:
        if estimate.name == "log":
            return f"×/÷\u00a0{size}"
        is_absolute = estimate.total.relative_expanded_uncertainty is None
        return amounts.with_unit(size, self.result.unit if is_absolute else "%")


def factor_text(factor: float) -> str:
    """To three digits of its excess over 1, which is what it tells."""
    return figure_beside(factor, factor - 1)


def method_name(method: Method) -> str:
    return {
        "classical": _("Classical ANOVA"),
        "robust": _("Robust ANOVA"),
        "range": _("Ranges"),
        "relative_range": _("Relative ranges"),
        "log": _("ANOVA of logarithms"),
    }[method]
