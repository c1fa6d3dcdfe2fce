"""What every layer needs: errors, limits, compilation, progress and stored state."""
