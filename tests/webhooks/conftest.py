import pytest

from members.models import Role
from tests.webhooks.receiver import Receiver


@pytest.fixture
def receiver():
    started = Receiver().start()
    yield started
    started.stop()


@pytest.fixture
def manager(cast):
    return cast.person("mary", "Alder", Role.MANAGER)
