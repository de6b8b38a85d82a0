import uuid
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import IntegrityError, connection
from django.db.models import Exists, OuterRef

from core.prepared import insert_unless_there, insertion, prepared, write
from dmc.models import Side
from members.models import Default, Person


def colleagues(firm_id, but, active):
    in_default = Exists(Default.objects.filter(firm=OuterRef("firm")).filter(firm=firm_id))
    found = Person.objects.select_related("firm").filter(firm=firm_id, is_active=active).exclude(username=but)
    return found.annotate(in_default=in_default)


def seen(people):
    return [(each.pk, each.roles, each.firm and each.firm.key, each.in_default) for each in people]


def test_it_gives_what_the_orm_gives_for_any_arguments_in_one_query(cast, django_assert_num_queries):
    quick = prepared(colleagues)
    assert cast.case
    for firm_id in (*(firm.pk for firm in cast.firms.values()), None, uuid.uuid4()):
        for but in ("alder", "officer", "'; --", ""):
            for active in (True, False):
                expected = seen(colleagues(firm_id, but, active))
                with django_assert_num_queries(1):
                    assert seen(quick(firm_id, but, active)) == expected
    assert seen(quick(cast.dogwood.firm_id, "", True)) == [(cast.dogwood.pk, ["bidder"], "Dogwood", True)]


def test_it_keeps_no_row_and_serves_each_thread_on_its_own_connection(transactional_db, cast):
    name_of = prepared(lambda pk: Person.objects.filter(pk=pk).values_list("name", flat=True))
    assert name_of(cast.alder.pk) == ["Alder"]
    Person.objects.filter(pk=cast.alder.pk).update(name="Ann")

    def elsewhere(pk):
        try:
            return name_of(pk)
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as threads:
        assert list(threads.map(elsewhere, [cast.alder.pk, cast.birch.pk] * 10)) == [["Ann"], ["Birch"]] * 10


def test_a_query_that_would_freeze_an_argument_is_refused(cast):
    with pytest.raises(TypeError, match="as it is"):
        prepared(lambda text: Person.objects.filter(name__contains=text))("lde")
    with pytest.raises(TypeError, match="Give its id"):
        prepared(lambda firm: Person.objects.filter(firm=firm))(cast.alder.firm)


def test_every_row_of_a_write_is_stored_and_a_repeat_is_refused_or_left_out(cast):
    def side(person, sees_papers):
        return Side(case=cast.case, person=person, sees_papers=sees_papers)

    write(insertion(side(cast.alder, True)), insertion(side(cast.birch, False)))
    assert [insert_unless_there(side(person, False)) for person in (cast.alder, cast.elm)] == [False, True]
    stored = dict(Side.objects.values_list("person__username", "sees_papers"))
    assert stored == {"alder": True, "birch": False, "elm": False}
    with pytest.raises(IntegrityError):
        write(insertion(side(cast.alder, False)))
