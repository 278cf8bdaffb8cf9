"""How a torsion spring is shown: in the terminal, in worked steps, in charts and on the sheet."""
