"""What a crop needs, and when it gets it. Here depths are in mm and times in days or hours, as the names say."""
