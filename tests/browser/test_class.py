"""The app as a class meets it: behind nginx, with a prefix, a token and a limit."""

import shutil

import pytest
from playwright.sync_api import expect

import inkbench as ib
from support.browser import Visit, app_server, free_port, serving
from support.shapes import SHAPES, line
from support.skipping import missing

# The location is that of docs/hosting.md.
NGINX = """daemon off; master_process off; pid nginx.pid; events {{}}
http {{
    access_log off;
    client_body_temp_path .; proxy_temp_path .; fastcgi_temp_path .; uwsgi_temp_path .;
    scgi_temp_path .;
    server {{
        listen 127.0.0.1:{port};
        location /maths/ink/ {{
            proxy_pass http://127.0.0.1:{app};
            proxy_http_version 1.1;
            proxy_set_header Upgrade $http_upgrade;
            proxy_set_header Connection upgrade;
            proxy_read_timeout 1h;
        }}
    }}
}}"""
ZIGZAG = [line((0, 0), (0.25, 1), (0.5, 0), (0.75, 1), (1, 0), (1, 1), count=4)]


@pytest.fixture(scope="module")
def site(browser, tmp_path_factory):
    if not (nginx := shutil.which("nginx")):
        missing("nginx, as a proxy")
    folder, port, app = tmp_path_factory.mktemp("class"), free_port(), free_port()
    (folder / "nginx.conf").write_text(NGINX.format(port=port, app=app))
    options = ["--token", "owl", "--teacher-token", "hawk", "--visitors", "2", "--keep", "kept"]
    options += ["--origin", f"http://127.0.0.1:{port}"]
    command = [nginx, "-p", folder, "-c", "nginx.conf", "-e", "stderr"]
    address = f"http://127.0.0.1:{port}/maths/ink/"
    with (
        app_server(folder, *options, prefix="/maths/ink", port=app),
        serving(command, f"{address}lessons/01-first-tour", folder, log="nginx.log"),
    ):
        yield address, folder / "kept"


def teach(visitor, name):
    visitor.draw(ZIGZAG)
    visitor.expect_text("1 stroke")
    visitor.click("Teach")
    visitor.page.get_by_label("This is").fill(name)
    visitor.click("Teach it")
    visitor.expect_best(name)


def test_a_class_works_and_the_teacher_collects_it(browser, site, tmp_path):
    address, kept = site
    ann, bob, late, teacher = everyone = [Visit(browser) for _ in range(4)]
    assert ann.page.goto(address).status == 403
    for token in ("lark", "owl"):
        ann.page.get_by_label("Token").fill(token)
        ann.page.get_by_role("button", name="Enter").click()
        if token == "lark":
            expect(ann.page.get_by_text("That is not the token")).to_be_visible()
    bob.page.goto(f"{address}?token=owl")
    for visitor, name in ((ann, "<b>zig"), (bob, "zag")):
        visitor.expect_best("\\alpha")
        teach(visitor, name)
    assert late.page.goto(f"{address}?token=owl").status == 503
    expect(late.page.get_by_text("every place is taken")).to_be_visible()
    late.page.close()

    # A reload keeps the place, the half-drawn symbol and what was taught.
    ann.draw(SHAPES["+"][:1])
    expect(ann.page.locator(".ink-candidate").first).not_to_have_attribute("data-label", "<b>zig")
    ann.page.goto(address)
    ann.expect_text("1 stroke")
    ann.draw(SHAPES["+"][1:])
    ann.expect_best("+")
    ann.click("Clear")
    ann.draw(ZIGZAG)
    ann.expect_best("<b>zig")
    assert ann.page.get_by_role("button", name="The class").count() == 0

    shutil.copy(ann.download("model"), tmp_path / "anns.inkmodel")
    assert "<b>zig" in ib.load(tmp_path / "anns.inkmodel").classes_
    bob.upload(tmp_path / "anns.inkmodel")
    bob.expect_best("<b>zig")

    teacher.page.goto(f"{address}?token=hawk")
    teacher.expect_best("\\alpha")
    assert teacher.page.url == address
    teacher.click("The class")
    teacher.expect_text("2 drawings of 2 symbols from 2 visitors")
    teacher.click("Train on them alone")
    teacher.expect_text("Your model now knows 2 symbols")
    teacher.expect_painted()
    teacher.page.screenshot(path=teacher.picture_path("app-class"))
    corpus = ib.read(teacher.download("class"))
    assert sorted(corpus.labels) == ["<b>zig", "zag"]
    assert set(corpus.writers) < {folder.name for folder in kept.iterdir()}
    for visitor in everyone:
        assert visitor.outside == []
        assert visitor is late or visitor.errors() == []
        visitor.context.close()
