from django.urls import path

from gas.standards import views

urlpatterns = [
    path("equipment/calibrations/<int:pk>/composition/", views.edit, name="composition-edit"),
    path("equipment/calibrations/<int:pk>/import/", views.table, name="composition-import"),
]
