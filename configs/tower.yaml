# yaml-language-server: $schema=../docs/site.schema.json
# A tower's leg and a solar table's ballast, which the wind tries to lift out of a sand.
# The soil and the loads are illustrative. The weather is that of De Bilt, measured by KNMI.
name: Tower and solar tables
latitude: 52
climate: {file: ../data/de-bilt.csv}
soil:
  - {name: sand, bottom: 8, d60: 0.4 mm, plasticity_index: 0, unit_weight: 19, friction_angle: 33, modulus: 30 MPa}
groundwater: {depth: 8}
hydrology: {surface: bare, wetting_ratio: 2}
load_cases: {G: permanent, W: wind}
footings:
  - {name: Leg, shape: square, width: 2, depth: 2, thickness: 0.8, loads: {G: 10, W: -190}}
  - {name: Ballast, shape: square, width: 1.8, depth: 0.3, thickness: 0.5, loads: {G: 1, W: -32}}
capacity: {factors: eurocode7}
design: {approaches: [DA1], factor_of_safety: 1, return_periods: [50]}
