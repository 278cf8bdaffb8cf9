"""The dialog of any kind of spring. What is a kind's own comes from its `KindDialog`."""
