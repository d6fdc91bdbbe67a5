"""A real JupyterHub, set up from docs/hub.md, with an instructor and two students in Chromium."""

import re
import secrets
import shutil
import socket
import time
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from pathlib import Path

import nbformat
import psutil
import pytest

from support import chromium, installs
from support.notebooks import ROOT

GUIDE = (ROOT / "docs" / "hub.md").read_text(encoding="utf-8")
FILES = dict(
    re.findall(r"^`([/~]\S+\.\w+)`[^\n]*(?:\n[^\n]+)*\n\n```\w+\n(.*?)```", GUIDE, re.MULTILINE | re.DOTALL)
)
PATIENCE = 240
# All that the test adds to the guide: where to listen, who may log in, and where their homes are.
LOCAL = """
c.JupyterHub.bind_url = "http://127.0.0.1:{ports[0]}"
c.JupyterHub.hub_bind_url = "http://127.0.0.1:{ports[1]}"
c.ConfigurableHTTPProxy.api_url = "http://127.0.0.1:{ports[2]}"
c.JupyterHub.authenticator_class = "dummy"
c.DummyAuthenticator.password = "{password}"
c.Authenticator.allow_all = False
c.Authenticator.allowed_users = {{"instructor", "s001", "s002"}}
c.JupyterHub.spawner_class = "simple"
c.SimpleLocalProcessSpawner.home_dir_template = "{root}/home/{{username}}"
c.Spawner.args = ["--allow-root"]
c.Spawner.http_timeout = c.Spawner.start_timeout = {patience}
"""


@dataclass(frozen=True)
class Hub:
    address: str
    password: str
    homes: Path


def set_up_machine(root):
    environment = installs.conda(root / "env", "python=3.12", "configurable-http-proxy")
    constraints = installs.freeze(installs.copy_of_project(root / "project"))
    environment.install("--constraints", constraints, installs.build_wheel(root / "dist"), "jupyterhub>=5,<7")
    for start in ("mkdir -m", "/srv/garchlab/env/bin/python"):
        installs.run("sh", "-c", installs.line_of_manual("hub.md", start).replace("/srv/garchlab", str(root)))
    return environment


def set_up_class(environment, home):
    shutil.copytree(ROOT / "solutions", home / "garchlab" / "solutions")
    (home / "roster.csv").write_text("id\ns001\ns002\n", encoding="utf-8")
    environment.run(*installs.line_of_manual("hub.md", "garchlab class new").replace("~", str(home)).split())


def append(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("a", encoding="utf-8") as file:
        file.write(text)


def free_ports(count):
    with ExitStack() as stack:
        servers = [stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)]
        return [server.getsockname()[1] for server in servers]


def wait_until(condition, what):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, what()
        time.sleep(0.25)


@pytest.fixture
def hub(tmp_path):
    root, password, log = tmp_path, secrets.token_hex(), tmp_path / "hub.log"
    environment, instructor = set_up_machine(root), root / "home" / "instructor"
    set_up_class(environment, instructor)
    ports = free_ports(3)
    append(
        root / "jupyterhub_config.py",
        LOCAL.format(ports=ports, password=password, root=root, patience=PATIENCE),
    )
    assert len(FILES) == 6
    for name, text in FILES.items():
        path = Path(name.replace("/srv/garchlab", str(root)).replace("~", str(instructor)))
        append(path, text.replace("/srv/garchlab", str(root)))
    with log.open("wb") as file:
        command = [environment.prefix / "bin" / "jupyterhub"]
        process = psutil.Popen(command, cwd=root, env=environment.variables, stdout=file, stderr=file)
    try:
        wait_until(
            lambda: b"is now running" in log.read_bytes() or process.poll() is not None, log.read_bytes
        )
        assert process.poll() is None
        yield Hub(f"http://127.0.0.1:{ports[0]}", password, root / "home")
    finally:
        for member in [*process.children(recursive=True), process]:
            with suppress(psutil.NoSuchProcess):
                member.kill()
        print(log.read_text(encoding="utf-8", errors="replace")[-8000:])


@pytest.fixture
def browser():
    with chromium.open_page() as page:
        yield page.context.browser


def log_in(browser, hub, name):
    page = browser.new_context(viewport={"width": 1300, "height": 800}).new_page()
    page.context.set_default_timeout(1000 * PATIENCE)
    page.context.route(chromium.ELSEWHERE, lambda route: route.abort())
    page.goto(hub.address)
    page.fill("#username_input", name)
    page.fill("#password_input", hub.password)
    page.click("#login_submit")
    page.wait_for_selector(".jp-Notebook h1")
    return page


def choose(page, *items):
    page.get_by_role("menuitem", name=items[0], exact=True).click()
    for item in items[1:]:
        page.locator(".lm-Menu").last.get_by_text(item, exact=True).click()


def in_terminal(page, home, command):
    """Type the command in a new terminal of JupyterLab, and return what it printed."""
    output = home / f".{secrets.token_hex(4)}"
    with page.expect_websocket(lambda socket: "terminals" in socket.url) as opened:
        choose(page, "File", "New", "Terminal")
    opened.value.wait_for_event("framereceived")
    page.locator(".jp-Terminal:visible .xterm-screen").click()
    page.keyboard.type(f"{command} >{output}.part 2>&1; mv {output}.part {output}\n")
    wait_until(output.exists, lambda: f"{command} did not end")
    return output.read_text(encoding="utf-8")


def in_formgrader(tab, hub, button):
    tab.goto(f"{hub.address}/user/instructor/formgrader")
    tab.locator("tr", has_text="ps1").locator(f"td.{button} a").click()


def test_an_assignment_goes_from_release_to_feedback(hub, browser):
    home = hub.homes / "instructor"
    instructor = log_in(browser, hub, "instructor")
    formgrader = instructor.context.new_page()
    assert "ps1.zip" in in_terminal(instructor, home, "garchlab class release ~/risk ps1")
    in_formgrader(formgrader, hub, "release")
    formgrader.locator("tr", has_text="ps1").get_by_text("released").wait_for()

    students = {}
    for name in ("s001", "s002"):
        student = students[name] = log_in(browser, hub, name)
        choose(student, "Nbgrader", "Assignment List")
        student.locator("#released_assignments_list").get_by_role("button", name="Fetch").click()
        student.locator(".assignment-notebooks-link").click()
        student.locator("#fetched_assignments_list .assignment-notebooks").get_by_text("ps1").wait_for()
        assert not re.search(
            "Validate|Create Assignment|Formgrader|news", student.locator("body").inner_text()
        )
        (path,) = (hub.homes / name).rglob("ps1.ipynb")
        notebook = installs.answered(path, name)
        if name == "s002":
            (cell,) = [cell for cell in notebook.cells if installs.grade_id(cell) == "q2a-answer"]
            cell.source = "annual_volatility = returns.var() * 252"
        nbformat.write(notebook, path)
        student.get_by_role("button", name="Submit").click()
        student.locator("#submitted_assignments_list").get_by_role("button", name="Fetch Feedback").wait_for()

    in_formgrader(formgrader, hub, "collect")
    formgrader.get_by_text("Successfully collected submissions").wait_for()
    assert "2 graded" in in_terminal(instructor, home, "garchlab class grade ~/risk ps1")
    marks = installs.marks(in_terminal(instructor, home, "garchlab class export ~/risk"), "ps1")
    assert float(marks["s001"]) == 20 > float(marks["s002"]) > 15
    in_formgrader(formgrader, hub, "release-feedback")
    formgrader.get_by_text("Successfully released feedback").wait_for()

    for name, student in students.items():
        student.get_by_role("button", name="Fetch Feedback").click()
        student.get_by_text("view feedback").click()
        student.locator(".jp-DirListing-item", has_text="ps1.html").dblclick()
        feedback = student.frame_locator(".jp-HTMLViewer iframe").locator("body", has_text="STUDENT_ID")
        assert ("variance for a year" in feedback.inner_text()) == (name == "s002")

    student, home = students["s001"], hub.homes / "s001"
    assert "nothing in it is blank" in in_terminal(student, home, "garchlab check ~/ps1/ps1.ipynb")
    # A real student cannot write to the environment, and so gets a cache of their own.
    warm = "NUMBA_CACHE_DIR=~/own NUMBA_DEBUG_CACHE=1 python -m garchlab.rolling.warm"
    loaded = in_terminal(student, home, warm)
    assert f"data loaded from '{home}" in loaded and "saved" not in loaded
