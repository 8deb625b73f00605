"""A result as people see it, in plain data. The page, the PDF and the workbook are each drawn from it."""
