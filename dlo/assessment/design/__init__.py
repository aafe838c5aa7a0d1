"""The check at a design kh, on factored strengths."""
