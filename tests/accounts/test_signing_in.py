"""Passwords, sign-ins, one-time links and the admin's page."""

import re
from datetime import timedelta

import pytest
from fastapi.testclient import TestClient
from sqlalchemy import delete, select, update
from sqlalchemy.orm import Session

from app.accounts.models import OneTimeLink, SignIn, SignInAttempt, User
from app.base.database import now
from app.web import cookies
from tests.support.people import PASSWORD


def submit(browser, page, action=None, **fields):
    token = re.search(r'name="csrf_token" value="(\w+)"', browser.get(page).text)[1]
    return browser.post(action or page, data={"csrf_token": token, **fields}, follow_redirects=False)


def sign_in(browser, email, password=PASSWORD, **fields):
    return submit(browser, "/sign-in", email=email, password=password, **fields)


def who(browser):
    return browser.get("/api/v1/me").json().get("email")


def link_in(answer):
    return re.search(r"/welcome/\w+", answer.text)[0]


@pytest.fixture
def session(client):
    with Session(client.app.state.engine) as opened:
        yield opened
        opened.execute(delete(SignInAttempt))
        opened.commit()


def test_signing_in_renews_the_cookie_and_signing_out_ends_it_on_the_server(client, signed_in, session):
    person = signed_in().person
    client.get("/sign-in")
    before = client.cookies[cookies.NAME]
    answer = sign_in(client, f" {person.email.upper()} ", next="/lateral?length_m=5")
    assert answer.headers["location"] == "/lateral?length_m=5"
    assert {"HttpOnly", "SameSite=lax"} <= set(answer.headers["set-cookie"].split("; "))
    secret = client.cookies[cookies.NAME]
    assert secret != before
    assert secret not in session.scalars(select(SignIn.secret_hash)).all()
    assert session.get(User, person.id).password_hash.startswith("$argon2id$")
    assert who(client) == person.email
    submit(client, "/account", "/sign-out")
    assert client.get("/api/v1/me", headers={"Cookie": f"{cookies.NAME}={secret}"}).status_code == 401


@pytest.mark.parametrize("elsewhere", ["https://example.org", "//example.org", "/\\example.org", "/\t/example.org"])
def test_signing_in_never_leads_to_another_site(signed_in, elsewhere):
    answer = signed_in().get("/sign-in", params={"next": elsewhere}, follow_redirects=False)
    assert answer.headers["location"] == "/projects"


def test_a_sign_in_expires(signed_in, session):
    browser = signed_in()
    session.execute(update(SignIn).where(SignIn.user_id == browser.person.id).values(expires_at=now()))
    session.commit()
    assert who(browser) is None


def test_wrong_passwords_are_throttled_for_a_while(client, signed_in, session):
    email = signed_in().person.email
    assert [sign_in(client, email, "wrong").status_code for _ in range(5)] == [422] * 5
    answer = sign_in(client, email)
    assert (answer.status_code, who(client)) == (429, None)
    assert 800 < int(answer.headers["retry-after"]) <= 900
    session.execute(update(SignInAttempt).values(at=now() - timedelta(minutes=16)))
    session.commit()
    assert sign_in(client, email).status_code == 303


def test_a_new_password_needs_the_old_one_and_ends_other_sign_ins(client, signed_in, session):
    elsewhere = signed_in()
    sign_in(client, elsewhere.person.email)
    change = {"form": "password", "password": "another long password"}
    assert "not your present password" in submit(client, "/account", "/account/password", present="no", **change).text
    assert who(elsewhere)
    submit(client, "/account", "/account/password", present=PASSWORD, **change)
    assert (who(client), who(elsewhere)) == (elsewhere.person.email, None)
    assert sign_in(TestClient(client.app), elsewhere.person.email).status_code == 422


def test_an_invitation_works_once(client, signed_in):
    admin = signed_in("admin")
    email = f"invited-by-{admin.person.email}"
    link = link_in(admin.post("/people", data={"email": email, "role": "staff"}))
    assert "at least 10 characters" in submit(client, link, name="Ana", password="short").text
    submit(client, link, name="Ana", password=PASSWORD, role="admin")
    assert client.get("/api/v1/me").json() | {"id": ""} == {"id": "", "email": email, "name": "Ana", "role": "staff"}
    assert client.get(link).status_code == 404
    assert "already has an account" in admin.post("/people", data={"email": email, "role": "staff"}).text


def test_a_reset_voids_the_password_and_earlier_links_and_expires(client, signed_in, session):
    admin, user = signed_in("admin"), signed_in()
    first, second = (link_in(admin.post(f"/people/{user.person.id}/reset")) for _ in range(2))
    assert (who(user), sign_in(client, user.person.email).status_code) == (None, 422)
    assert (client.get(first).status_code, client.get(second).status_code) == (404, 200)
    session.execute(update(OneTimeLink).where(OneTimeLink.user_id == user.person.id).values(expires_at=now()))
    session.commit()
    assert client.get(second).status_code == 404


def test_a_deactivated_person_has_no_way_in_until_brought_back(client, signed_in, session):
    admin, user = signed_in("admin"), signed_in()
    admin.post(f"/people/{user.person.id}/deactivate")
    assert (who(user), sign_in(client, user.person.email).status_code) == (None, 422)
    assert client.get("/api/v1/me", headers=user.person.key_headers).status_code == 401
    admin.post(f"/people/{user.person.id}/reactivate")
    assert (who(user), sign_in(client, user.person.email).status_code) == (None, 303)


def test_a_new_role_applies_at_once_but_an_admin_cannot_step_down_alone(signed_in):
    admin, user = signed_in("admin"), signed_in()
    for action in "role", "deactivate":
        assert admin.post(f"/people/{admin.person.id}/{action}", data={"role": "staff"}).status_code == 409
    admin.post(f"/people/{user.person.id}/role", data={"role": "admin"})
    assert user.get("/people").status_code == 200


def test_a_form_from_another_site_or_with_another_token_is_refused(signed_in):
    user, other = signed_in(), signed_in()
    for headers in {"Sec-Fetch-Site": "cross-site"}, {"X-CSRF-Token": other.headers["X-CSRF-Token"]}:
        assert user.post("/account/name", data={"name": "Changed"}, headers=headers).status_code == 403
    assert user.get("/api/v1/me").json()["name"] == user.person.name


def test_pages_allow_no_script_but_our_own(client):
    policy = client.get("/sign-in").headers["content-security-policy"].split("; ")
    assert {"default-src 'none'", "script-src 'self'", "frame-ancestors 'none'"} <= set(policy)
