"""The gate that every request passes, so that no caller can stall the rest.

A request starts in the fastest lane that it may fit. When a checkpoint finds that it has outgrown that lane and the
next has no seat, it is unwound, which undoes its transaction, and is run again from the start once it has one. So
whatever waits holds only its body: no thread, no connection and no half-made answer.
"""

import asyncio
import gc
import re
from collections import deque
from collections.abc import Awaitable, Callable
from contextlib import suppress
from functools import partial
from time import monotonic
from typing import Any

from fastapi import Request
from fastapi.concurrency import run_in_threadpool
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.base.faults import Fault, Refusal
from app.base.languages import N_
from app.engine.checkpoints import watched_by
from app.web.addresses import network_of
from app.web.lanes import LONG, MIDDLING_SIZE, Interrupted, Lanes, Ticket, busy
from app.web.problems import answer_refusal

BYTES_PER_OUTLET = 8
"""Reading so many bytes of input costs about as much as solving one outlet."""
MOST_HELD_BYTES = 256 * 2**20
"""For the bodies of all the requests at the gate together. A small one is always let in."""
MOST_UNSENT_BYTES = 4 * 2**20
"""An answer that comes in pieces is long work once it passes this."""
CLIENT_PATIENCE_S = 20.0
_SMALL_BYTES, _LARGE_BYTES = 2**16, 2**20
_MOST_GIVING_WAY_S = 0.5
_UNGATED = re.compile(r"/healthz$|/static/")


class Gate:
    """`unhurried` matches the methods and paths of work that takes a while and has no checkpoint."""

    def __init__(self, app: ASGIApp, lanes: Lanes, most_wait_s: float, unhurried: re.Pattern[str]) -> None:
        self.app, self.lanes, self.most_wait_s, self.unhurried = app, lanes, most_wait_s, unhurried
        self.held_bytes = 0

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or _UNGATED.match(scope["path"]):
            return await self.app(scope, receive, send)
        scope.setdefault("state", {})  # so that a second run shares the first one's
        passage = _Passage(self, scope, receive, send)
        try:
            await passage.read_body()
            await passage.answer()
        except Refusal as refusal:
            await answer_refusal(Request(scope), refusal)(scope, receive, send)
        except Interrupted:
            pass  # there is nobody to answer
        finally:
            self.held_bytes -= passage.held_bytes


class _Passage:
    """One request at the gate."""

    ticket: Ticket

    def __init__(self, gate: Gate, scope: Scope, receive: Receive, send: Send) -> None:
        self.gate, self.scope, self.receive, self.send = gate, scope, receive, send
        self.body: list[Message] = []
        self.unsent: deque[Message] = deque()
        self.held_bytes, self.answered_bytes, self.kept_waiting_s = 0, 0, 0.0
        self.woken, self.left = asyncio.Event(), asyncio.Event()

    async def read_body(self) -> None:
        """Before it has a seat, so that a slow upload takes none."""
        self._hold(len(self.scope["query_string"]))
        while not self.body or self.body[-1].get("more_body"):
            try:
                async with asyncio.timeout(CLIENT_PATIENCE_S):
                    message = await self.receive()
            except TimeoutError:
                text = N_("The request stopped arriving before its end. Send it again.")
                raise Refusal(Fault("request_timeout", text), status=408) from None
            if message["type"] == "http.disconnect":
                raise Interrupted
            self.body.append(message)
            self._hold(len(message.get("body", b"")))

    def _hold(self, count: int) -> None:
        self.held_bytes += count
        self.gate.held_bytes += count
        if self.held_bytes > _SMALL_BYTES and self.gate.held_bytes > MOST_HELD_BYTES:
            raise busy()

    def _size(self) -> int:
        """What can be told before any work. A small upload may still unpack to a large table."""
        is_upload = Request(self.scope).headers.get("content-type", "").lower().startswith("multipart/")
        is_unhurried = is_upload or self.gate.unhurried.search(f"{self.scope['method']} {self.scope['path']}")
        return max(self.held_bytes // BYTES_PER_OUTLET, MIDDLING_SIZE if is_unhurried else 0)

    async def answer(self) -> None:
        loop, caller = asyncio.get_running_loop(), network_of(Request(self.scope))
        self.ticket = Ticket(self.gate.lanes, caller, self._size(), lambda: loop.call_soon_threadsafe(self.woken.set))
        watching = asyncio.create_task(self._watch_client())
        try:
            await self._take_seat()
            while not await self._run():
                await self._take_seat()
        finally:
            if self.ticket.is_seated and self.ticket.lane is self.gate.lanes.long:
                gc.collect()  # a page's solutions are in cycles, and would still be there when the next is solved
            self.ticket.leave()
            watching.cancel()
        while self.unsent:
            await self.send(self.unsent.popleft())

    async def _watch_client(self) -> None:
        if (await self.receive())["type"] == "http.disconnect":
            self.ticket.is_abandoned = True
            self.left.set()
            self.woken.set()

    async def _take_seat(self) -> None:
        self.woken.clear()
        if not self.ticket.is_abandoned:
            self.ticket.enter()
            if not self.ticket.is_seated:
                with suppress(TimeoutError):
                    await asyncio.wait_for(self.woken.wait(), self.gate.most_wait_s)
        if self.ticket.is_abandoned:
            raise Interrupted
        if not self.ticket.is_seated:
            raise busy()

    async def _run(self) -> bool:
        """Whether it ran to its end."""
        unread = deque(self.body)

        async def replay() -> Message:
            if unread:
                return unread.popleft()
            await self.left.wait()
            return {"type": "http.disconnect"}

        self.unsent.clear()
        self.answered_bytes = 0
        app = self._apart if self.held_bytes > _LARGE_BYTES else self.gate.app
        with suppress(Interrupted), watched_by(self.ticket.check):
            await app(dict(self.scope), replay, self._pass_on)
            return True
        return False

    async def _apart(self, scope: Scope, receive: Receive, send: Send) -> None:
        """FastAPI parses and checks a body in the event loop, so a large one gets a loop of its own."""
        loop, deadline = asyncio.get_running_loop(), monotonic() + _MOST_GIVING_WAY_S
        await asyncio.sleep(_MOST_GIVING_WAY_S / 25)
        while self.gate.lanes.quick.seated and monotonic() < deadline:  # parsing JSON stops every thread
            await asyncio.sleep(_MOST_GIVING_WAY_S / 100)

        async def in_first_loop(step: Callable[..., Awaitable[Any]], *arguments: Message) -> Any:
            async def take() -> Any:
                return await step(*arguments)

            return await asyncio.wrap_future(asyncio.run_coroutine_threadsafe(take(), loop))

        async def run() -> None:
            await self.gate.app(scope, partial(in_first_loop, receive), partial(in_first_loop, send))

        await run_in_threadpool(lambda: asyncio.run(run()))

    async def _pass_on(self, message: Message) -> None:
        """A small answer is kept until its seat is given up, so that a client who reads slowly takes none."""
        self.unsent.append(message)
        if not message.get("more_body"):
            return
        self.answered_bytes += len(message["body"])
        if self.answered_bytes > MOST_UNSENT_BYTES:
            self.ticket.check(LONG)
            while self.unsent:
                await self._send_seated(self.unsent.popleft())

    async def _send_seated(self, message: Message) -> None:
        """A client loses its seat if it stops reading, or reads so slowly that other callers wait too long."""
        sending, deadline = asyncio.ensure_future(self.send(message)), monotonic() + 3 * CLIENT_PATIENCE_S
        try:
            while not sending.done():
                start = monotonic()
                await asyncio.wait([sending], timeout=CLIENT_PATIENCE_S / 20)
                self.kept_waiting_s += (monotonic() - start) * self.ticket.is_in_the_way
                if not sending.done() and (self.kept_waiting_s > CLIENT_PATIENCE_S or monotonic() > deadline):
                    self.ticket.is_abandoned = True
                    raise Interrupted
            sending.result()
        finally:
            sending.cancel()
