"""Shrinking clay, beside the codes and a record of damage."""
