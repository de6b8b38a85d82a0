"""Firms and people, shared by all books; and the figures that each book holds about them."""

import uuid
from functools import cached_property

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.db.models import Q
from django.db.models.functions import Lower
from django.utils.crypto import salted_hmac

from core import clock
from core.models import Book, Fact, SealKey
from members.rules.segments import group_of


class Group(models.Model):
    """A liquidation group: products that are closed out together."""

    class Kind(models.TextChoices):
        SWAPS = "swaps", "OTC interest rate swaps"
        FX = "fx", "OTC foreign exchange"
        EQUITY = "equity", "Equity derivatives"
        FIXED_INCOME = "fixed_income", "Listed fixed income derivatives"
        BONDS = "bonds", "Bonds and repos"
        CASH = "cash", "Cash equities"

    code = models.CharField(primary_key=True, max_length=30)
    name = models.CharField(max_length=200)
    kind = models.CharField(max_length=20, choices=Kind)
    holding_days = models.PositiveSmallIntegerField(default=2, help_text="Business days in which to close out.")

    class Meta:
        ordering = ["code"]

    def __str__(self) -> str:
        return f"{self.code}: {self.name}"

    @classmethod
    def of(cls, segment: str) -> "Group":
        return cls.objects.get(code=group_of(segment))

    @classmethod
    def usual_holding_days(cls, kind: str) -> int:
        return 5 if cls(kind=kind).is_otc else 2

    @property
    def is_otc(self) -> bool:
        return self.kind in (self.Kind.SWAPS, self.Kind.FX)

    @property
    def is_listed_derivatives(self) -> bool:
        return self.kind in (self.Kind.EQUITY, self.Kind.FIXED_INCOME)


class Firm(models.Model):
    """A clearing member, or a client of one."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    key = models.CharField(max_length=200, help_text="How files and the rules name it. It never changes.")
    name = models.CharField(max_length=200)
    clears_through = models.ForeignKey("self", models.PROTECT, null=True, related_name="clients")
    licences = models.JSONField(default=list, help_text="Groups and segments, or `*`.")
    cannot_process = models.JSONField(default=list, help_text="Listed derivatives that it has no systems for.")
    contact = models.CharField(max_length=200, blank=True)
    email = models.EmailField(blank=True)
    phone = models.CharField(max_length=200, blank=True)
    bids_need_second_person = models.BooleanField(default=False)
    invented = models.BooleanField(default=False, help_text="It exists only for drills.")
    suspended_at = models.DateTimeField(null=True, help_text="While set, neither its people nor its clients' get in.")

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(Lower("key"), name="one_firm_per_key")]

    def __str__(self) -> str:
        return self.name


class Role(models.TextChoices):
    ADMINISTRATOR = "administrator"
    OFFICER = "officer"
    APPROVER = "approver"
    AUDITOR = "auditor"
    MANAGER = "manager"
    BIDDER = "bidder"
    VIEWER = "viewer"


STAFF_ROLES = (Role.ADMINISTRATOR, Role.OFFICER, Role.APPROVER, Role.AUDITOR)
FIRM_ROLES = (Role.MANAGER, Role.BIDDER, Role.VIEWER)


class Person(AbstractBaseUser):
    """Staff of the clearing house, or someone who acts for one firm: never both."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    username = models.CharField(max_length=150, unique=True)
    name = models.CharField(max_length=200)
    email = models.EmailField(blank=True)
    phone = models.CharField(max_length=200, blank=True)
    time_zone = models.CharField(max_length=64, blank=True, help_text="Empty for the clearing house's.")
    firm = models.ForeignKey(Firm, models.PROTECT, null=True, related_name="people")
    roles = models.JSONField(default=list)
    bidding_groups = models.JSONField(default=list, help_text="A bidder's groups. Empty for all.")
    is_active = models.BooleanField(default=True)
    simulated = models.BooleanField(default=False, help_text="A drill acts in this name; nobody signs in with it.")
    login_series = models.PositiveIntegerField(default=0, help_text="Raising it ends every login.")
    link_due_at = models.DateTimeField(null=True, help_text="When to mail a link for choosing a password.")
    sso_subject = models.CharField(max_length=600, blank=True, help_text="The provider, and its id for the person.")

    objects = BaseUserManager()
    USERNAME_FIELD = "username"

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(Lower("username"), name="one_person_per_username")]

    def __str__(self) -> str:
        return self.name

    def has(self, *roles: Role) -> bool:
        """Whether the person holds any of these roles. Staff roles count only for staff, and a firm's for a firm."""
        own_side = FIRM_ROLES if self.firm_id else STAFF_ROLES
        return any(role in self.roles and role in own_side for role in roles)

    def bids_in(self, segment: str) -> bool:
        return self.has(Role.BIDDER) and (not self.bidding_groups or group_of(segment) in self.bidding_groups)

    @cached_property
    def has_access(self) -> bool:
        """False once the person is removed, or their firm is suspended or in default. A drill locks nobody out."""
        if self.is_barred:
            return False
        return not (self.firm_id and Default.objects.filter(firm=self.firm_id, book__is_drill=False).exists())

    @property
    def is_barred(self) -> bool:
        """Every reason to have no access, other than a default."""
        if not self.is_active or self.simulated:
            return True
        firm, member = self.firm, self.firm and self.firm.clears_through
        return bool(firm and (firm.invented or firm.suspended_at or (member and member.suspended_at)))

    def _get_session_auth_hash(self, secret: str | None = None) -> str:
        """Django ends a session when this changes."""
        value = f"{self.password}:{self.login_series}"
        return salted_hmac("members.Person.session", value, secret=secret, algorithm="sha256").hexdigest()

    @property
    def is_staff(self) -> bool:
        return self.has(*STAFF_ROLES)

    @property
    def is_administrator(self) -> bool:
        return self.has(Role.ADMINISTRATOR)

    @property
    def is_officer(self) -> bool:
        return self.has(Role.OFFICER)

    @property
    def is_approver(self) -> bool:
        return self.has(Role.APPROVER)

    @property
    def role_names(self) -> str:
        return ", ".join(self.roles).capitalize()


class Token(models.Model):
    """An API token. Only its hash is kept."""

    class Scope(models.TextChoices):
        READ = "read", "Read-only"
        BIDDING = "bidding", "Bidding"
        STAFF = "staff", "Staff"

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    person = models.ForeignKey(Person, models.PROTECT, related_name="tokens")
    hash = models.CharField(max_length=64, unique=True)
    name = models.CharField(max_length=100, blank=True)
    scope = models.CharField(max_length=10, choices=Scope, default=Scope.READ)
    created_at = models.DateTimeField(default=clock.now)
    expires_at = models.DateTimeField(null=True)

    @classmethod
    def acting_scope(cls, person: Person) -> "Token.Scope":
        """The scope with which a token does all that this person can."""
        return cls.Scope.BIDDING if person.firm_id else cls.Scope.STAFF

    @property
    def has_expired(self) -> bool:
        return self.expires_at is not None and self.expires_at <= clock.now()


class SecondFactor(models.Model):
    """A person's authenticator app, and the recovery codes that stand in for it."""

    person = models.OneToOneField(Person, models.PROTECT, related_name="+")
    key = models.ForeignKey(SealKey, models.PROTECT, related_name="+")
    sealed_secret = models.BinaryField()
    last_step = models.BigIntegerField(help_text="The time step of the last code taken, so that none works twice.")
    recovery_hashes = models.JSONField()
    enrolled_at = models.DateTimeField(default=clock.now)


class Attempt(models.Model):
    """A try at a password or code that has not proved right, counted against one allowance."""

    allowance = models.CharField(max_length=64)
    at = models.DateTimeField(default=clock.now)

    class Meta:
        indexes = [models.Index(fields=["allowance", "at"], name="attempts_by_allowance")]


class Activity(models.Model):
    """A member's last three months in a segment: its trades, and its average margin and notional."""

    book = models.ForeignKey(Book, models.PROTECT, related_name="+")
    firm = models.ForeignKey(Firm, models.PROTECT, related_name="+")
    segment = models.CharField(max_length=250)
    trades = models.BigIntegerField()
    margin = models.BigIntegerField()
    notional = models.BigIntegerField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["book", "firm", "segment"], name="one_activity_row"),
            models.CheckConstraint(condition=Q(trades__gte=0, margin__gte=0, notional__gte=0), name="activity_signs"),
        ]


class Default(Fact):
    """A firm is in default in this book."""

    book = models.ForeignKey(Book, models.PROTECT, related_name="+")
    firm = models.ForeignKey(Firm, models.PROTECT, related_name="defaults")
    at = models.DateTimeField(default=clock.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["book", "firm"], name="one_default_per_firm")]


class RulebookVersion(Fact):
    number = models.PositiveIntegerField(unique=True)
    values = models.JSONField(help_text="Every key, so that a change of the defaults changes no old case.")
    adopted_at = models.DateTimeField(default=clock.now)

    @classmethod
    def current(cls) -> "RulebookVersion":
        return cls.objects.latest("number")
