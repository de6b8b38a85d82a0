from django.core.files.uploadedfile import SimpleUploadedFile


class Script:
    """Calls the API with a person's token."""

    def __init__(self, cast, person):
        self.client = cast.api(person)

    def get(self, path, **query):
        return self.client.get(f"/api/v1/{path}", query or None)

    def results(self, path, field, **query):
        return [each[field] for each in self.get(path, **query).json()["results"]]

    def post(self, path, body=None):
        return self.client.post(f"/api/v1/{path}", body, "application/json")

    def put(self, path, body):
        return self.client.put(f"/api/v1/{path}", body, "application/json")

    def upload(self, data):
        return self.client.post("/api/v1/uploads/", {"file": SimpleUploadedFile("table.csv", data)}).json()["id"]


def refusal(answer):
    """The status, and the fields that it names."""
    return answer.status_code, list(answer.json()["error"]["fields"])
