"""Slowing down the guessing of passwords. Attempts are counted in the database, so all processes share them."""

import math
from datetime import timedelta

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.accounts.hashing import digest
from app.accounts.models import SignInAttempt as Attempt
from app.base.database import now
from app.base.faults import Fault, Refusal
from app.base.languages import N_

WINDOW = timedelta(minutes=15)
# The limit on an account alone is the loosest, so that a stranger cannot easily lock its owner out.
PER_ACCOUNT_AND_ADDRESS, PER_ACCOUNT, PER_ADDRESS = 5, 50, 50


def _hashed(email: str) -> str:
    return digest(email.strip().lower())  # people sometimes type their password here


def count_attempt(session: Session, email: str, address: str) -> None:
    """Commits the attempt before the password is tried, so that guesses sent together all count."""
    attempt = Attempt(email_hash=_hashed(email), address=address[:64])
    session.execute(delete(Attempt).where(Attempt.at < now() - WINDOW))
    session.add(attempt)
    session.commit()
    account, place = Attempt.email_hash == attempt.email_hash, Attempt.address == attempt.address
    for which, limit in (account & place, PER_ACCOUNT_AND_ADDRESS), (account, PER_ACCOUNT), (place, PER_ADDRESS):
        if oldest := session.scalar(select(Attempt.at).where(which).order_by(Attempt.at.desc()).offset(limit).limit(1)):
            session.execute(delete(Attempt).where(Attempt.id == attempt.id))
            session.commit()
            wait_s = max(math.ceil((oldest + WINDOW - now()).total_seconds()), 1)
            text = N_("Too many wrong passwords. Try again in {value} min.")
            fault = Fault("too_many_attempts", text, value=math.ceil(wait_s / 60))
            raise Refusal(fault, status=429, headers={"Retry-After": str(wait_s)})


def forgive(session: Session, email: str) -> None:
    session.execute(delete(Attempt).where(Attempt.email_hash == _hashed(email)))
