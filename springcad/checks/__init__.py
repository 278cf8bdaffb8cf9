"""What a rule, a finding and a verdict are, and the rules that hold for any coiled wire."""
