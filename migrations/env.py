"""Alembic's entry point. The app passes in an open connection: see `app.database.migrate`."""

from alembic import context

from app.base.database import Base, Moment


def render_item(kind: str, item: object, _: object) -> str | bool:
    """Drafts name no class of the app, which may change after they are released."""
    return "sa.DateTime()" if kind == "type" and isinstance(item, Moment) else False


context.configure(
    connection=context.config.attributes["connection"],
    target_metadata=Base.metadata,
    render_as_batch=True,
    render_item=render_item,
)
with context.begin_transaction():
    context.run_migrations()
