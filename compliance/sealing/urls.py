from django.urls import path

from compliance.sealing import public, views

urlpatterns = [
    path("check/<slug:token>/", public.check, name="check"),
    path("seal/", views.index, name="seals"),
    path("seal/upload/", views.upload, name="seal-upload"),
    path("seal/generate/", views.generate, name="seal-generate"),
    path("seal/<int:pk>/certificate/", views.public_certificate, name="seal-certificate"),
]
