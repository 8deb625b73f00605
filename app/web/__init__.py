"""What every page and route shares: templates, forms, errors, headers and the gate. It knows no feature."""
