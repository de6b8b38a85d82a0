"""The routes that belong to no app: uploads, and the reference page."""

from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.views.decorators.http import require_safe
from drf_spectacular.utils import extend_schema
from rest_framework import parsers, serializers, views
from rest_framework.request import Request
from rest_framework.response import Response

from core import uploads
from core.api.fields import TimeField
from core.errors import Refused


class UploadSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    name = serializers.CharField()
    sha256 = serializers.CharField()
    uploaded_at = TimeField()


_FILE = {"type": "object", "required": ["file"], "properties": {"file": {"type": "string", "format": "binary"}}}


class Uploads(views.APIView):
    parser_classes = [parsers.MultiPartParser]

    @extend_schema(request={"multipart/form-data": _FILE}, responses={201: UploadSerializer})
    def post(self, request: Request) -> Response:
        """Upload a table, for a later request to name. It is kept for a week, and only you can use it.

        With curl: `-F file=@contributions.xlsx`.
        """
        if "file" not in request.FILES:
            raise Refused("Send the table as the multipart field `file`, with a file name.", field="file")
        kept = uploads.keep(actor=request.user, file=request.FILES["file"])  # type: ignore[arg-type]
        return Response(UploadSerializer(kept).data, status=201)


@require_safe
def reference(request: HttpRequest) -> HttpResponse:
    return HttpResponse(render_to_string("core/api_reference.html"))
