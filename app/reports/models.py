"""The firm that signs the reports. An installation has one."""

from sqlalchemy import LargeBinary, String
from sqlalchemy.orm import Mapped, mapped_column

from app.base.database import Base


class Firm(Base):
    __tablename__ = "firm"

    id: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    name: Mapped[str] = mapped_column(String(200))
    contact: Mapped[str] = mapped_column(String(200))
    currency: Mapped[str] = mapped_column(String(10))
    logo_png: Mapped[bytes | None] = mapped_column(LargeBinary)
