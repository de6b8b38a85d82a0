"""Files kept between a preview and the import that it shows."""

import hashlib
from datetime import timedelta

from django.core.files.uploadedfile import UploadedFile

from core import clock
from core.actor import Actor
from core.errors import NotFound, Refused
from core.models import Upload
from core.tables import MAX_BYTES

KEPT_FOR = timedelta(days=7)


def keep(*, actor: Actor, file: UploadedFile) -> Upload:
    if (file.size or 0) > MAX_BYTES:
        raise Refused(f"The file is larger than the limit of {MAX_BYTES // 2**20} MB.", field="file")
    data = file.read()
    return Upload.objects.create(
        uploaded_by_id=actor.pk, name=(file.name or "")[:255], data=data, sha256=hashlib.sha256(data).hexdigest()
    )


def get(actor: Actor, upload_id: object) -> Upload:
    if upload := Upload.objects.filter(pk=str(upload_id), uploaded_by_id=actor.pk).first():
        return upload
    raise NotFound(f"This upload is not yours, or is more than {KEPT_FOR.days} days old. Upload the file again.")


def discard_old() -> None:
    Upload.objects.filter(uploaded_at__lt=clock.now() - KEPT_FOR).delete()
