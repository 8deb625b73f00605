import pytest


@pytest.fixture
def ask(client):
    def post(route, request, status=200, **query):
        answer = client.post(f"/api/v1/systems/{route}", json=request, params=query)
        assert answer.status_code == status, answer.text[:600]
        return answer.json()

    return post
