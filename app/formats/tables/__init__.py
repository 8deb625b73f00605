"""The one reader and writer of tables: CSV, TSV, XLSX and text pasted from a spreadsheet."""
