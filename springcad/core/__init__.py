"""What every layer needs: units, typed values, keys, messages, errors and numerics."""
