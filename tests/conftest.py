import pytest
from hypothesis import HealthCheck, settings

from nzframe._compile import kernels
from nzframe._plugins.registry import Registry, registry

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(params=["never", "always", "checked"], ids=["plain", "compiled", "checked"])
def every_route(request, monkeypatch):
    """Run a test with every kernel as plain Python, compiled, and compiled with index checks."""
    monkeypatch.setattr(kernels, "mode", request.param)


@pytest.fixture
def scratch_registry(monkeypatch):
    """Undo whatever a test registers or switches off."""
    monkeypatch.setattr(registry, "__dict__", vars(Registry()))
