"""The API and its schema."""

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "members.api_auth.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PARSER_CLASSES": ["core.api_parsing.JSONParser"],
    "DEFAULT_PAGINATION_CLASS": "core.api_paging.Pagination",
    "DEFAULT_SCHEMA_CLASS": "core.api.schema.AutoSchema",
    "EXCEPTION_HANDLER": "core.api.render_error",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Closeout",
    "DESCRIPTION": (
        "Create a token on your account page, and send it as `Authorization: Token …`.\n\n"
        'Amounts are strings of digits with an optional minus and point: `"-1500.00"`. Times are ISO 8601 with an '
        'offset. A list is `{"count", "next", "previous", "results"}`, and an error is '
        '`{"error": {"code", "message", "fields"}}`.\n\n'
        "An act that needs a second person answers 202 with a proposal, and runs when an approver approves that."
    ),
    "VERSION": "1",
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "POSTPROCESSING_HOOKS": ["core.api.schema.add_errors"],
    "ENUM_GENERATE_CHOICE_DESCRIPTION": False,
}
