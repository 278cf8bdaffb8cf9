"""What a spring looks like: centreline, surface patches, solid and mesh."""
