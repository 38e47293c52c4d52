"""The covariance of mole fractions, in full and by the equations of ISO 6974-2."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gas.engine.composition.bridging import AT_MEAN, EACH_RUN
from gas.engine.composition.document import GasCompositionDocument, Propagation
from gas.engine.composition.result import SOURCE_LABELS, Source
from gas.engine.composition.routes import Cause, Raw
from gas.engine.matrices import Floats, scatter_of
from gas.engine.normalising import Fractions

SHARED: tuple[Source, ...] = tuple(
    source for source in SOURCE_LABELS if source not in ("repeatability", "other_components")
)


@dataclass(frozen=True)
class Covariance:
    """Over the components and then the other components."""

    matrix: Floats
    # Its diagonal, as a row for each source in the order of SOURCE_LABELS.
    variances: Floats


@dataclass(frozen=True)
class Propagator:
    """Carries the uncertainty of `raws` to `fractions`, which are worked out from them."""

    document: GasCompositionDocument
    raws: Sequence[Raw]
    fractions: Fractions

    @property
    def values(self) -> Floats:
        values: Floats = self.fractions.values[self._averaged].mean(axis=0)
        return values

    def covariance(self, propagation: Propagation) -> Covariance:
        parts = self._in_full() if propagation == "full" else self._by_the_standard()
        size, matrix = len(self.raws), self._of_other_components()
        variances = np.zeros((len(SOURCE_LABELS), len(matrix)))
        variances[list(SOURCE_LABELS).index("other_components")] = matrix.diagonal()
        for row, source in enumerate(SOURCE_LABELS):
            if source in parts:
                matrix[:size, :size] += parts[source]
                variances[row, :size] = parts[source].diagonal()
        return Covariance((matrix + matrix.T) / 2, variances)

    @property
    def _averaged(self) -> slice:
        return AT_MEAN if self.document.normalisation == "mean" else EACH_RUN

    def _in_full(self) -> dict[Source, Floats]:
        """J Vp J^T + R (JCGM 100, 5.2)."""
        return self._shared(SHARED, self._averaged) | {"repeatability": self._repeatability}

    def _by_the_standard(self) -> dict[Source, Floats]:
        """Equations 5 and 16, or annex A."""
        if self.document.normalisation == "by_difference":
            return self._independent(SHARED, AT_MEAN, 1) | {"repeatability": self._repeatability}
        return self._independent(SOURCE_LABELS, self._averaged, self.document.runs)

    @cached_property
    def _repeatability(self) -> Floats:
        if self.document.has_stated_repeatability:
            of_one_run = self._shared(["repeatability"], AT_MEAN)
            return of_one_run["repeatability"] / self.document.runs
        scatter = scatter_of(self.fractions.values[EACH_RUN])
        return scatter.T @ scatter

    def _shared(self, sources: Sequence[Source], sets: slice) -> dict[Source, Floats]:
        """Each cause shifts every run and every component that it reaches, at once."""
        to_raw = self.fractions.to_raw[sets]
        moves: dict[Source, dict[Cause, Floats]] = defaultdict(dict)
        for column, raw in enumerate(self.raws):
            sensitivities = to_raw[:, :, column] / len(to_raw)
            for cause, shift in raw.shifts.items():
                if cause.source in sources:
                    known = moves[cause.source]
                    known[cause] = known.get(cause, 0.0) + shift[sets] @ sensitivities
        roots = {source: np.array(list(each.values())) for source, each in moves.items()}
        return {source: root.T @ root for source, root in roots.items()}

    def _independent(
        self, sources: Iterable[Source], sets: slice, runs: int
    ) -> dict[Source, Floats]:
        """The mean over `sets` of C diag(w) C^T, as if each of `runs` had errors of its own."""
        to_raw, parts = self.fractions.to_raw[sets], {}
        for source in sources:
            variances = np.zeros(to_raw.shape[:2])
            for column, raw in enumerate(self.raws):
                if source in raw.variances:
                    undivided = raw.by_annex_c and source == "calibration_curves"
                    variances[:, column] = raw.variances[source][sets] / (1 if undivided else runs)
            if variances.any():
                parts[source] = (to_raw * variances[:, None, :] @ to_raw.mT).mean(axis=0)
        return parts

    def _of_other_components(self) -> Floats:
        u = np.array([each.standard_uncertainty for each in self.document.other_components])
        sensitivities = self.fractions.to_others[self._averaged].mean(axis=0)
        root: Floats = np.hstack([np.outer(u, sensitivities), np.diag(u)])
        return root.T @ root
