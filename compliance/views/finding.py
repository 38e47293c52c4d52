from django.shortcuts import get_object_or_404

from compliance.models import Report
from lab.views.guard import Request


def find_report(request: Request, pk: int, **conditions: object) -> Report:
    return get_object_or_404(Report.objects.visible_to(request.user), pk=pk, **conditions)
