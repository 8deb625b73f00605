"""What is done to every request: security headers, limits on its size, HEAD, and the reader's choices."""

from fastapi import Request, Response
from fastapi.responses import RedirectResponse
from starlette.datastructures import MutableHeaders
from starlette.formparsers import MultiPartParser
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.base.faults import Fault, Refusal
from app.base.languages import N_
from app.web.problems import answer_refusal
from app.web.readers import choices_in

MAX_BODY_BYTES = 21 * 2**20
MAX_ADDRESS_BYTES = 2**21  # an address holds a whole design, terrain profile included
_MOST_PARAMETERS, _MOST_API_PARAMETERS = 10_000, 1000  # FastAPI checks each of the API's against every other
MultiPartParser.spool_max_size = MAX_BODY_BYTES  # an upload stays in memory, so a full disk cannot stop its reading
_YEAR_S = 365 * 24 * 3600
# Plotly sets inline styles, and makes its PNG downloads from data: and blob: images.
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:{images}; "
    "connect-src 'self'; font-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
_HEADERS = {"X-Content-Type-Options": "nosniff", "Referrer-Policy": "strict-origin"}


class Guard:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)
        if scope["method"] == "HEAD":  # the server still knows it for one, and leaves out the body
            scope = {**scope, "method": "GET"}
        request, received, values = Request(scope), 0, 0
        state = request.state  # a page may put `image_origins` in it: the other servers whose images it may show
        declared = request.headers.get("content-length", "")

        async def limited() -> Message:
            nonlocal received, values
            _check_size(int(declared) if declared.isdecimal() else 0)
            message = await receive()
            received += len(message.get("body", b""))
            _check_size(received)
            if "json" in request.headers.get("content-type", "").lower().partition(";")[0]:
                values += json_values(message.get("body", b""))
                check_values(values, MAX_BODY_BYTES)
            return message

        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers.update(_HEADERS)
                images = "".join(f" {each}" for each in getattr(state, "image_origins", ()))
                headers["Content-Security-Policy"] = _POLICY.format(images=images)
                if scope["path"].startswith("/static/"):  # a module that another imports has no version in its address
                    kept = f"public, max-age={_YEAR_S}, immutable"
                    headers["Cache-Control"] = kept if scope["query_string"] else "no-cache"
            await send(message)

        answer = _refuse_long_address(request) or _remember_choices(request) or self.app
        return await answer(scope, limited, with_headers)


def _check_size(size: int) -> None:
    if size > MAX_BODY_BYTES:
        raise Refusal(Fault("too_large", N_("The upload is larger than 20 MB."), "", size, MAX_BODY_BYTES), status=413)


def json_values(content: bytes) -> int:
    """At most so many."""
    return sum(map(content.count, (b",", b"{", b"[")))


def check_values(count: int, most_bytes: int) -> None:
    """Parsing JSON stops every thread, and each value takes time and memory, however short it is."""
    if count > (limit := most_bytes // 10):
        text = N_("The JSON has more than {limit} values, which is the most.")
        raise Refusal(Fault("too_many_values", text, limit=limit), status=413)


def _refuse_long_address(request: Request) -> Response | None:
    path, query = request.scope["path"], request.scope["query_string"]
    most = _MOST_API_PARAMETERS if path.startswith("/api/") else _MOST_PARAMETERS
    for text, value, limit in (
        (N_("The address has {value} characters, and the most is {limit}."), len(path) + len(query), MAX_ADDRESS_BYTES),
        (N_("The address has {value} parameters, and the most is {limit}."), query.count(b"&") + 1, most),
    ):
        if value > limit:
            bare = Request({**request.scope, "path": path[:200], "query_string": b""})  # as the page links to itself
            return answer_refusal(bare, Refusal(Fault("address_too_long", text, "", value, limit), status=414))
    return None


def _remember_choices(request: Request) -> RedirectResponse | None:
    """Any page takes ?language= and ?units=, keeps them in a cookie, and drops them from its address."""
    if request.method != "GET" or request.url.path.startswith("/api/"):
        return None
    if not (chosen := choices_in(request.query_params)):
        return None
    rest = request.url.remove_query_params(list(chosen))
    response = RedirectResponse("/" + rest.path.lstrip("/\\") + (f"?{rest.query}" if rest.query else ""), 303)
    for name, value in chosen.items():
        response.set_cookie(name, value, max_age=_YEAR_S, httponly=True, samesite="lax")
    return response
