"""The elasticity of one coil. It lies under `Spring`, which may take its coils from a rate."""
