"""Where the wire of an extension spring runs: its body, its bends and its loops."""
