"""Keeping a site up to date.

    sources → flow → verdict → forecast, sensors → levels → alerts → delivery → report

Each file of the state folder is replaced whole, and is valid whatever the age of the others. So there is no
transaction to recover: an update that is killed is simply done again.
"""
