"""The model, views and routes of `django_app`, which must be set up first."""

from django.db import models
from django.http import FileResponse
from django.urls import path
from drf_spectacular.utils import extend_schema
from drf_spectacular.views import SpectacularJSONAPIView
from rest_framework import pagination, routers, serializers, viewsets
from rest_framework.authtoken.views import obtain_auth_token
from rest_framework.decorators import action


class Packet(models.Model):
    title = models.CharField(max_length=40, unique=True)
    grams = models.DecimalField(max_digits=5, decimal_places=2, null=True)
    photo = models.FileField(null=True)
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        app_label = "seeds"
        ordering = ("id",)


class PacketSerializer(serializers.ModelSerializer):
    class Meta:
        model = Packet
        fields = "__all__"


class Packets(viewsets.ModelViewSet):
    queryset = Packet.objects.all()
    serializer_class = PacketSerializer

    @extend_schema(responses={(200, "application/octet-stream"): bytes})
    @action(detail=True)
    def photo(self, request, pk):
        return FileResponse(self.get_object().photo.open(), as_attachment=True)


class Newest(viewsets.ReadOnlyModelViewSet):
    queryset = Packet.objects.all()
    serializer_class = PacketSerializer
    pagination_class = pagination.CursorPagination


class Shelf(Newest):
    pagination_class = pagination.LimitOffsetPagination


router = routers.SimpleRouter()
for name, view in {"packets": Packets, "newest": Newest, "shelf": Shelf}.items():
    router.register(f"api/{name}", view, basename=name)
urlpatterns = [
    *router.urls,
    path("api/login/", obtain_auth_token),
    path("api/schema/", SpectacularJSONAPIView.as_view()),
]
