"""The fields, rows and verdicts that any dialog is made of. They know no kind of spring."""
