"""The engine of `"kind": "gas_calibration"`. The method is set out in docs/gas-method.md."""

from gas.engine.calibration.document import GasCalibrationDocument
from gas.engine.calibration.fitting import fit
from gas.engine.calibration.reported import result_of
from gas.engine.calibration.result import GasCalibrationResult
from gas.engine.matrices import in_range_of_floats
from gas.engine.reporting import Expansion
from guardband.documents import Run

DOCUMENT = GasCalibrationDocument
RESULT = GasCalibrationResult


def evaluate(document: GasCalibrationDocument, run: Run) -> GasCalibrationResult:
    fitted = fit(document.points, document.method, document.order)
    with in_range_of_floats("points"):
        result = result_of(fitted, document.samples, document.unit, Expansion.of(document.coverage))
    run.progress(1)
    return result
