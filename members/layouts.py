"""The columns of the tables that describe members. Reading them needs no database."""

from core.tables import Column, Layout

MEMBER = Column(
    "member",
    synonyms=("member id", "member code", "clearing member", "firm", "participant"),
    help="The member's code or name, the same in every file.",
    example="Alder Bank",
    one_line=True,
)
GROUP = Column(
    "group",
    synonyms=("liquidation group", "segment"),
    help="The code of a liquidation group, or a whole segment such as IRS/EUR.",
    example="IRS",
)
BUCKET = Column(
    "bucket",
    required=False,
    synonyms=("currency pair", "cluster"),
    help="The part of the group: a currency, currency pair or bond cluster. Empty for the whole group.",
    example="EUR",
    one_line=True,
)
BY_SEGMENT = ("member", "group", "bucket")
_MAIL = ("mail", "email address", "mail address")
_PHONE = ("telephone", "tel", "phone number", "telephone number")

MEMBERS = Layout(
    "members",
    (
        MEMBER,
        Column(
            "name",
            required=False,
            synonyms=("legal name", "member name"),
            help="If not the same as member.",
            one_line=True,
        ),
        Column(
            "licences",
            required=False,
            synonyms=("licenses", "licence", "license"),
            help="Groups or segments that it may clear, separated by semicolons; or none. Empty for all.",
            example="IRS; FX/EURUSD",
        ),
        Column("cannot_process", required=False, help="Groups of listed derivatives that it has no systems for."),
        Column(
            "contact", required=False, synonyms=("contact name", "contact person"), help="Whom to call in a default."
        ),
        Column("email", required=False, synonyms=(*_MAIL, "contact email"), help="The contact's mail address."),
        Column("phone", required=False, synonyms=(*_PHONE, "contact phone"), help="The contact's number."),
    ),
    key=("member",),
)
PEOPLE = Layout(
    "people",
    (
        MEMBER,
        Column("username", synonyms=("user", "user id", "login"), help="What they sign in with.", example="a.archer"),
        Column("name", synonyms=("full name", "person"), example="Ann Archer", one_line=True),
        Column(
            "email",
            required=False,
            synonyms=_MAIL,
            help="The invitation and notices go here.",
            example="ann@alder.example",
        ),
        Column("phone", required=False, synonyms=(*_PHONE, "mobile")),
        Column(
            "roles",
            synonyms=("role",),
            help="Manager, bidder or viewer; several separated by semicolons.",
            example="bidder",
        ),
        Column(
            "groups",
            required=False,
            synonyms=("bidding groups",),
            help="The groups that a bidder may bid in, or all. Empty is all for a new person, and no change otherwise.",
            example="IRS; FX",
        ),
    ),
    key=("username",),
)
ACTIVITY = Layout(
    "activity",
    (
        MEMBER,
        GROUP,
        BUCKET,
        Column(
            "trades",
            "integer",
            synonyms=("trade count", "number of trades", "no. of trades", "transactions"),
            help="In three months.",
            example="420",
        ),
        Column(
            "margin",
            "amount",
            synonyms=("initial margin", "average margin", "im"),
            help="The three-month average, in the clearing currency.",
            example="85000000.00",
        ),
        Column(
            "notional",
            "amount",
            synonyms=("average notional",),
            help="The three-month average, in the clearing currency.",
            example="9000000000.00",
        ),
    ),
    key=BY_SEGMENT,
)
CONTRIBUTIONS = Layout(
    "contributions",
    (
        MEMBER,
        GROUP,
        BUCKET,
        Column(
            "amount",
            "amount",
            synonyms=("contribution", "default fund contribution"),
            help="What is held now, in the clearing currency.",
            example="12500000.00",
        ),
    ),
    key=BY_SEGMENT,
)

LAYOUTS = [MEMBERS, PEOPLE, ACTIVITY, CONTRIBUTIONS]
