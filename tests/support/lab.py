"""A real JupyterLab on loopback, and a browser to drive it."""

import base64
import json
import os
import re
import secrets
import shutil
import subprocess
import sys
import time
import zlib
from contextlib import contextmanager
from pathlib import Path

import nbformat

_SETTINGS = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "notebook-extension/tracker": {"windowingMode": "none"},
    "apputils-extension/themes": {"adaptive-theme": True},
}


def chromium():
    names = ["chromium", "chromium-browser", "google-chrome"]
    return next(filter(None, map(shutil.which, names)), None)


def launch(playwright):
    return playwright.chromium.launch(executable_path=chromium(), args=["--disable-quic"])


@contextmanager
def serving(folder):
    """Yield the address of a server whose notebooks are in this folder, and its token."""
    folder, token = Path(folder), secrets.token_hex(16)
    private = folder / ".jupyter"
    for name, values in _SETTINGS.items():
        path = private / "lab/user-settings/@jupyterlab" / f"{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(values))
    places = ["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"]
    environment = os.environ | dict.fromkeys(places, str(private)) | {"JUPYTER_TOKEN": token}
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root"]
    command += ["--ip=127.0.0.1", "--port=0", "--expose-app-in-browser"]
    command += ["--LabApp.extension_manager=readonly", "--LabApp.news_url=None"]
    with (private / "log").open("w") as log:
        server = subprocess.Popen(command, cwd=folder, env=environment, stdout=log, stderr=log)
    try:
        yield _address(private, server), token
    finally:
        server.terminate()
        server.wait(60)


def _address(private, server):
    for _ in range(1200):
        for path in private.glob("jpserver-*.json"):
            if text := path.read_text():
                return json.loads(text)["url"]
        if server.poll() is not None:
            break
        time.sleep(0.1)
    raise RuntimeError(f"JupyterLab did not start:\n{(private / 'log').read_text()}")


class Notebook:
    """A notebook open in a page. Every request that the page makes is in ``requests``."""

    def __init__(self, browser, server, path, cells=None, theme="light", **looks):
        if cells is not None:
            notebook = nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, cells)])
            notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
            nbformat.write(notebook, path)
        looks = {"viewport": {"width": 1150, "height": 1100}, "color_scheme": theme, **looks}
        self.page, self.requests = browser.new_page(**looks), []
        self.page.set_default_timeout(90_000)
        self.page.on("request", lambda request: self.requests.append(request.url))
        self.page.goto(f"{server[0]}doc/tree/{path.name}?token={server[1]}")
        self.page.wait_for_function(
            "window.jupyterapp?.shell.currentWidget?.sessionContext?.kernelDisplayStatus == 'idle'"
        )
        self.page.evaluate("jupyterapp.shell.collapseLeft()")

    def command(self, name):
        self.page.evaluate("async name => { await jupyterapp.commands.execute(name) }", name)

    def cell(self, index):
        return self.page.locator(".jp-Notebook .jp-Cell").nth(index)

    def stop_kernel(self):
        self.page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")


def model_in(text):
    """Unpack what a viewer is given to draw."""
    packed = re.search(r'text/plain"&gt;([^&]*)&lt;', text)[1]
    return json.loads(zlib.decompress(base64.b64decode(packed)))
