"""Two made-up farms, designed and passing, as requests. `scripts/worked_farms.py` has the search lay them out again."""
