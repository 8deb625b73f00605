"""What every floor shares: units, languages, refusals, warnings and the database."""
