"""Student's t in a spreadsheet, where infinite degrees of freedom are a text."""

import math

from budgets.exports.kragten.terms import Term, call, choice, is_number, term
from guardband.coverage import student_factor

# Spreadsheets refuse far more degrees of freedom. Here t is within 1e-8 of the normal factor.
MOST_DOF = 1e9


def factor(probability: Term, dof: Term, is_whole: bool = True) -> Term:
    """TINV drops a fraction of a degree of freedom, so that case goes by the beta distribution."""
    normal = student_factor(probability.number, math.inf)
    student = student_factor(probability.number, min(dof.number, MOST_DOF))
    if is_whole:
        found = call("TINV", term(1) - probability, call("MIN", dof, MOST_DOF), value=student)
    else:
        share = student**2 / (student**2 + dof.number)
        beta = call("BETAINV", probability, 0.5, dof / 2, value=share)
        found = call("SQRT", dof * beta / (term(1) - beta))
    return choice(is_number(dof), found, call("NORMSINV", (probability + 1) / 2, value=normal))
