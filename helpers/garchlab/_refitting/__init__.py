"""What stands behind `gl.roll`: the schedule of windows, and the two ways to fit them."""
