"""What any spring of wire is made of: materials, sizes, strength, fatigue lines and the section."""
