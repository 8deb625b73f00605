"""The catalog is searched in Spanish too"""

import sqlalchemy as sa
from alembic import op

revision = "0012"
down_revision = "0011"


def upgrade() -> None:
    tables = "emitters families pipes soils crops valves filters meters pumps fittings microtubes items"
    for table in tables.split():
        op.execute(sa.table(table, sa.column("search_text")).update().values(search_text=""))  # stocking renews them
