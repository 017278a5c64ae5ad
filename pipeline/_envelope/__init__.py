"""Design values and a footing schedule, across scenarios and uncertain soil. Nothing here knows of Prefect.

study (scenarios, draws, sizes) → baseline → members (annual extremes) → levels → schedule → results → words, report

It defines no check, and only reduces those of `capacity` over years, scenarios and draws.
"""
