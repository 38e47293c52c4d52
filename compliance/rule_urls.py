from django.urls import path

from compliance.views import rules

urlpatterns = [
    path("decision-rules/", rules.index, name="rules"),
    path("decision-rules/new/", rules.edit, name="rule-new"),
    path("decision-rules/sentence/", rules.sentence, name="rule-new-sentence"),
    path("decision-rules/<int:pk>/", rules.detail, name="rule"),
    path("decision-rules/<int:pk>/edit/", rules.edit, name="rule-edit"),
    path("decision-rules/<int:pk>/sentence/", rules.sentence, name="rule-sentence"),
]
