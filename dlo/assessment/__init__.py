"""The verdict on a wall or a model, its movement, and sizing."""
