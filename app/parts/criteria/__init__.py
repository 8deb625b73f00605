"""What a design must meet, and its verdict."""
