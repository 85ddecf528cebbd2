import pytest


@pytest.fixture
def oracle(cli):
    return lambda *arguments: cli("oracle", "--json", "--seed=0", *arguments)
