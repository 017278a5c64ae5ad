# The ballast weighs 1.8²·0.5·24 = 38.9 kN: 1.5·32/(0.9·39.9) = 1.34.
# The leg weighs 2.1²·(0.8·24 + 1.2·19) = 185.2 kN with its backfill: 1.5·190/(0.9·195.2) = 1.62.
#> ballast: {status: [fail], pull_out: [1.31, 1.37]}
#> leg: {status: [fail], pull_out: [1.59, 1.65]}
latitude: 52
climate: {file: ../../../data/de-bilt.csv, start: 2000-01-01, end: 2000-12-31}
soil:
  - {bottom: 10, texture: sand, unit_weight: 19, friction_angle: 34, modulus: 40 MPa}
groundwater: {depth: 8}
hydrology: {mode: hydrostatic}
capacity: {factors: eurocode7}
design: {approaches: [DA1], factor_of_safety: 1}
load_cases: {G: permanent, W: wind}
footings:
  - {name: ballast, shape: square, width: 1.8, depth: 0.3, thickness: 0.5, loads: {G: 1, W: -32}}
  - {name: leg, shape: square, width: 2.1, depth: 2, thickness: 0.8, loads: {G: 10, W: -190}}
