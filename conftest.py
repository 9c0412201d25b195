"""Every test and documented example starts from stock thermo, with no packs loaded, in an empty folder."""

import os

import pytest
from hypothesis import settings

import thermo_solvmix as sm

os.environ["MPLBACKEND"] = "agg"
settings.register_profile("seeded", derandomize=True, max_examples=40, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def clean_slate(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    yield
    sm.unregister()
    sm.unload_pack()
