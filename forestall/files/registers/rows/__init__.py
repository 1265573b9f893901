"""What each row of a settled table says, in figures."""
