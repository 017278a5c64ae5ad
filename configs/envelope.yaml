# yaml-language-server: $schema=../docs/site.schema.json
#
#     underfoot envelope configs/envelope.yaml --out out/envelope
#
# The pad of example.yaml, designed for wetter climates and a soil that is only roughly known.
# THE SOIL AND THE SCENARIOS ARE ILLUSTRATIVE. Put in your own; docs/use/envelope.md has every key.

name: Pad on compacted till (illustrative soil)
latitude: 52.1

climate:
  file: ../data/de-bilt.csv       # source: KNMI (Royal Netherlands Meteorological Institute)
  start: 1990-01-01

soil:
  - name: the till
    bottom: 5
    retention: {model: van_genuchten, theta_r: 0.05, theta_s: 0.36, alpha: 0.3 1/m, n: 1.35}
    conductivity: 1e-6 m/s
    unit_weight: 19.5
    plasticity_index: 12
    cohesion: 5
    friction_angle: 27
    undrained_strength: 25
    modulus: 6 MPa
    poisson: 0.3

groundwater: {depth: 5}
hydrology: {surface: grass}

footings:
  - {name: F1, shape: square, width: 1.0, depth: 0.5, pressure: 75}

design: {factor_of_safety: 3, allowable_settlement: 25 mm, return_periods: [10, 50]}

scenarios:                        # the record itself is always there, as `observed`
  - name: wetter
    precipitation_factor: [1.2, 1.2, 1.15, 1.1, 1.0, 0.9, 0.85, 0.85, 0.95, 1.1, 1.15, 1.2]
    evaporation_factor: 1.08
    water_table_rise: 0.2 m
  - {name: storm, storm: {depth: 40 mm, duration: 2 days}}
  # With a climate model's files, and the site's `longitude` if they are gridded:
  # - {name: ssp585, file: [pr_ssp585.nc, tas_ssp585.nc], historical: [pr_hist.nc, tas_hist.nc], period: [2071, 2100]}

uncertainty:
  samples: 40                     # for a quick look, and flagged as too few: take 200 or more for a design
  seed: 1
  method_error: 0.3               # the capacity's own scatter against load tests: see docs/evidence/validation.md
  parameters:
    soil.0.conductivity: {distribution: lognormal, cov: 0.8}
    soil.0.undrained_strength: {distribution: lognormal, cov: 0.15}
    soil.0.friction_angle: {distribution: normal, cov: 0.08}
    soil.0.modulus: {distribution: lognormal, cov: 0.3}
