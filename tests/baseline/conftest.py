import pytest

from tests.baseline.scene import Scene


@pytest.fixture
def scene():
    return Scene()
