"""How an extension spring is shown: in the terminal, in worked steps, as a plot and on its sheet."""
