"""What a spring is: its dimensions, wire, ends, material and requirements."""
