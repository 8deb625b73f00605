"""Weather files, by the hour, the day or the month. They go through the tables' reader."""
