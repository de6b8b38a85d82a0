"""The real ASGI server on a thread of the test process: it shares the test's database and clock."""

import threading

import pytest
import uvicorn

from config.server import claim
from tests.support.waiting import until


@pytest.fixture(scope="session")
def running_server():
    listener = claim("127.0.0.1", 0)
    server = uvicorn.Server(
        uvicorn.Config("config.asgi:application", lifespan="off", log_config=None, access_log=False)
    )
    thread = threading.Thread(target=server.run, kwargs={"sockets": [listener]}, daemon=True)
    thread.start()
    until(lambda: server.started)
    yield server, f"http://127.0.0.1:{listener.getsockname()[1]}"
    server.should_exit = True
    thread.join(10)


@pytest.fixture
def live(transactional_db, running_server):
    """The server's address."""
    server, url = running_server
    yield url
    until(lambda: not server.server_state.tasks)  # or a request could meet the emptying of the tables
