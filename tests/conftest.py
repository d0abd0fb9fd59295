import pytest
from hypothesis import HealthCheck, settings

from nzframe._compile import kernels
from nzframe._registry import registry

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(params=["never", "always"], ids=["plain", "compiled"])
def either_route(request, monkeypatch):
    """Run a test with every kernel as plain Python, and again with every kernel compiled."""
    monkeypatch.setattr(kernels, "mode", request.param)


@pytest.fixture
def scratch_registry(monkeypatch):
    """Undo whatever a test registers or switches off."""
    monkeypatch.setattr(registry, "_plugins", list(registry.plugins))
