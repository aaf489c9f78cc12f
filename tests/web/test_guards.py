import os
import socket
import subprocess
import sys
from urllib.parse import urlsplit
from urllib.request import ProxyHandler, build_opener

import pytest
from helpers import V06, run

from rfexempt.web.api.guards import REQUEST_BYTES

SHEET = {"rules": V06, "rows": [{"frequency": "2402 MHz", "power": "1 mW", "distance": "5 mm"}]}


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "rebound.example"},
        {"Host": "localhost.rebound.example"},
        {"Origin": "http://other.example"},
        {"Origin": "http://localhost:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
    ],
)
def test_a_foreign_request_is_refused(client, headers):
    assert client.post("/api/evaluate", json={"sheet": SHEET}, headers=headers).status_code == 403
    assert client.get("/api/rulesets", headers=headers).status_code == 403


def test_the_pages_own_request_is_answered(client):
    headers = {"Host": "127.0.0.1:8447", "Origin": "http://127.0.0.1:8447", "Sec-Fetch-Site": "same-origin"}
    assert client.post("/api/evaluate", json={"sheet": SHEET}, headers=headers).json["passed"] is True


def test_a_link_from_another_site_opens_the_page(client):
    assert client.get("/", headers={"Sec-Fetch-Site": "cross-site"}).status_code == 200


@pytest.mark.parametrize("kind", ["text/plain", "application/x-www-form-urlencoded", "multipart/form-data"])
def test_what_a_form_could_post_is_refused(client, kind):
    assert client.post("/api/save", data="{}", content_type=kind).status_code == 415


def test_a_request_past_the_cap_is_told_the_limit(client):
    response = client.post("/api/read", data=b" " * (REQUEST_BYTES + 1), content_type="application/json")
    assert response.status_code == 413
    assert "20 MB" in response.json["faults"][0]["message"]


@pytest.mark.parametrize("path", ["/", "/static/main.js", "/api/rulesets", "/missing"])
def test_every_response_carries_the_strict_policy(client, path):
    policy = client.get(path).headers["Content-Security-Policy"]
    assert policy.startswith("default-src 'none'; script-src 'self'; style-src 'self'")
    assert "unsafe" not in policy


@pytest.mark.parametrize("path", ["/static/../app.py", "/static/..%2Fapp.py", "/static/app.py"])
def test_only_the_pages_own_files_are_served(client, path):
    assert client.get(path).status_code == 404


@pytest.mark.parametrize(
    "text",
    [
        "{",
        "[]",
        '{"sheet": 1}',
        '{"sheet": {"rows": [1]}}',
        '{"sheet": {"rows": [{"power": 5}]}}',
        '{"sheet": {"groups": [[]]}}',
        '{"sheet": {"rows": [{"name": "\\ud800"}]}}',
        pytest.param("[" * 100_000, id="deep"),
    ],
)
def test_a_request_of_the_wrong_shape_gets_a_message(client, text):
    response = client.post("/api/evaluate", data=text, content_type="application/json")
    assert response.status_code == 400
    assert response.json["faults"][0]["message"]


def test_the_command_serves_on_loopback(address):
    assert urlsplit(address).hostname == "127.0.0.1"
    with build_opener(ProxyHandler({})).open(address) as response:
        assert b"<title>rfexempt workbench</title>" in response.read()


def test_a_port_in_use_is_named(workspace):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        result = run("serve", "--no-browser", "--port", port, "--workspace", workspace)
    assert result.exit_code == 2
    assert f"port {port} is in use" in result.stderr


def test_a_missing_rules_folder_stops_the_command(tmp_path):
    result = run("serve", "--no-browser", "--port", 0, "--rules-dir", tmp_path / "nowhere", "--workspace", tmp_path)
    assert result.exit_code == 2
    assert "does not exist" in result.stderr


def test_every_route_is_guarded(client):
    for rule in client.application.url_map.iter_rules():
        if rule.rule.startswith("/api/"):
            method = "POST" if "POST" in rule.methods else "GET"
            for headers in ({"Host": "rebound.example"}, {"Origin": "http://other.example"}):
                assert client.open(rule.rule, method=method, json={}, headers=headers).status_code == 403
            assert client.open(rule.rule, method=method, json={}).status_code < 500, rule


def test_the_command_alone_makes_a_workspace_and_says_where(tmp_path):
    command = [sys.executable, "-m", "rfexempt", "serve", "--port", "0", "--no-browser"]
    home = os.environ | {"HOME": str(tmp_path), "USERPROFILE": str(tmp_path), "RFEXEMPT_WORKSPACE": ""}
    with subprocess.Popen(command, env=home, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as server:
        said = server.stderr.readline() + server.stderr.readline()
        server.terminate()
    assert str(tmp_path / "rfexempt-workspace") in said
    assert sorted(each.name for each in (tmp_path / "rfexempt-workspace").iterdir()) == ["products", "rules"]
