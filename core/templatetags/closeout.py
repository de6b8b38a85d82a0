"""Tags and filters that every template has."""

from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction
from typing import Any

from django import template
from django.core.paginator import Paginator
from django.template import Context
from django.utils import timezone
from django.utils.html import conditional_escape, format_html
from django.utils.safestring import SafeString

from core import clock, listing
from core.listing import Badge, Cell, Exact, Link, Table
from core.rules.money import Amount, grouped, weight_text

register = template.Library()

LONG_TABLE = 15


@register.filter
def money(minor: int, currency: str) -> SafeString:
    return format_html('<span class="money"><span class="ccy">{}</span> {}</span>', currency, grouped(minor, currency))


@register.filter
def weight(value: Fraction | str) -> str:
    return weight_text(Fraction(value))


@register.simple_tag(takes_context=True)
def when(context: Context, instant: datetime, exact: bool = False) -> SafeString:
    """A time in the viewer's zone, with the clearing house's beside it where they differ."""
    own = clock.written(instant, timezone.get_current_timezone(), exact=exact)
    shown = format_html('<time datetime="{}">{}</time>', instant.isoformat(), own)
    house = context.get("house")
    if house and instant.astimezone(house.zone).utcoffset() != timezone.localtime(instant).utcoffset():
        there = instant.astimezone(house.zone)
        day = "" if there.date() == timezone.localdate(instant) else f"{there.day} {there:%b}, "
        shown += format_html(' <span class="muted nowrap">({}{})</span>', day, f"{there:%H:%M:%S %Z}")
    return shown


@register.simple_tag
def countdown(deadline: datetime) -> SafeString:
    """Counts down on the server's clock: see `static/closeout.js`."""
    return format_html('<span class="countdown" role="timer" data-until="{}"></span>', deadline.isoformat())


@register.simple_tag(takes_context=True)
def cell(context: Context, value: Cell) -> str:
    match value:
        case None:
            return format_html('<span class="muted">{}</span>', "–")
        case Link():
            return format_html('<a href="{}">{}</a>', value.url, cell(context, value.value))
        case Badge():
            return format_html('<span class="badge {}">{}</span>', value.tone, value.value)
        case Exact():
            return when(context, value.value, exact=True)
        case Amount():
            return money(*value)
        case datetime():
            return when(context, value)
        case date():
            return f"{value.day} {value:%b %Y}"
        case Fraction():
            return weight_text(value)
        case bool():
            return "Yes" if value else "No"
        case int():
            return f"{value:,}"
        case Decimal():
            return f"{value:,f}"
    return conditional_escape(value)


@register.simple_tag(takes_context=True)
def offer(context: Context, shown: Table) -> str:
    """Hands over the table as a file, in place of the page, if the address asks for it."""
    request, name = context["request"], shown.name
    wanted = request.GET.get("download", "")
    if shown.downloadable and wanted in (f"{name}.csv", f"{name}.xlsx"):
        # A download is the table that the page would show, so it needs no access rules of its own.
        filename = context["book"].marked(wanted) if context.get("book") else wanted
        request.download = listing.download(shown.file(wanted.rpartition(".")[2]), filename)
    return ""


@register.inclusion_tag("core/table.html", takes_context=True)
def table(context: Context, shown: Table) -> dict[str, Any]:
    request, name = context["request"], shown.name
    offer(context, shown)

    def address(**changes: object) -> str:
        query = request.GET.copy()
        for key, value in changes.items():
            query[key if key == "download" else f"{name}-{key}"] = str(value)
        return f"?{query.urlencode()}"

    search, sort = request.GET.get(f"{name}-q", ""), request.GET.get(f"{name}-sort", "")
    indexes = range(len(shown.header))
    column = next((index for index in indexes if sort in (f"{index}", f"-{index}")), None)
    rows = shown.arranged(search=search, sort=column, descending=sort.startswith("-"))
    page = Paginator(rows, listing.PAGE_SIZE).get_page(request.GET.get(f"{name}-page"))
    figures = [any(listing.is_figure(row[index]) for row in page) for index in indexes]
    # After a POST the address no longer leads back to this page, so links to it would mislead.
    linked = request.method == "GET"
    long = linked and len(shown.rows) > LONG_TABLE

    def drawn(row: Any) -> list[tuple[str, bool]]:
        return [(cell(context, value), figure) for value, figure in zip(row, figures, strict=True)]

    return {
        "table": shown,
        "long": long,
        "search": search,
        "kept": [(key, value) for key, value in request.GET.items() if key not in (f"{name}-q", f"{name}-page")],
        "columns": [
            {
                "label": label,
                "figure": figures[index],
                "url": long and address(sort=f"-{index}" if sort == f"{index}" else index, page=1),
                "order": index == column and ("descending" if sort.startswith("-") else "ascending"),
            }
            for index, label in enumerate(shown.header)
        ],
        "rows": [drawn(row) for row in page],
        "total": shown.total and not search and drawn(shown.total),
        "page": page,
        "previous": linked and page.has_previous() and address(page=page.number - 1),
        "next": linked and page.has_next() and address(page=page.number + 1),
        "downloads": linked and shown.downloadable and [(e, address(download=f"{name}.{e}")) for e in ("csv", "xlsx")],
    }
