import pytest

from ..checkouts import copy_checkout


@pytest.fixture
def copy(tmp_path):
    return copy_checkout(tmp_path)
