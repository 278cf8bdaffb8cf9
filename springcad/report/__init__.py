"""What is shown of a check: the worked steps and the sheet."""
