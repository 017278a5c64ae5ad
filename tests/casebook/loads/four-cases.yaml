# The pad and its backfill weigh 86 kN. The floor load leads: 1.35·486 + 1.5·(200 + 0.5·100 + 0.6·80) = 1,103 kN, or 275.8 kPa.
# The two winds never blow together.
#> pad: {design_pressure: [274, 278]}
latitude: 52
climate: {file: ../../../data/de-bilt.csv, start: 2000-01-01, end: 2000-12-31}
soil:
  - {bottom: 10, texture: sand, unit_weight: 19, friction_angle: 34, modulus: 40 MPa}
groundwater: {depth: 8}
hydrology: {mode: hydrostatic}
capacity: {factors: eurocode7}
design: {approaches: [DA1], factor_of_safety: 1}
load_cases: {G: permanent, Q: imposed, S: snow, Wx: wind, Wy: wind}
footings:
  - {name: pad, shape: square, width: 2, depth: 1, thickness: 0.5, loads: {G: 400, Q: 200, S: 100, Wx: 80, Wy: 60}}
