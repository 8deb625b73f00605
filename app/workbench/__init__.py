"""What a kind of design is to the floors above, and the page of one whose inputs are a flat form."""
