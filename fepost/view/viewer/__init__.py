"""The viewer: `Review` turns the user's `View` into a `Frame` of plain data, which `Stage` shows."""
