# A column of an office on dense sand.
# Drained, by Vesic: 19·42.9·1.75 + 0.5·19·2·66.2·0.6 = 2185 kPa. The factor of safety is 6.24.
# A net 331 kPa, spread at 2 to 1, settles by ∫Δσ dz [kN/m] times mv or over E: the sand from 0 to 4 m below the base,
# 441/50. That is 8.8 mm.
#> {capacity: 2185, settlement: 8.8, status: pass}
latitude: 52
climate: {file: ../../../data/de-bilt.csv, start: 2000-01-01, end: 2011-12-31}
soil:
  - {name: sand, bottom: 15, origin: natural, d60: 0.4 mm, unit_weight: 19, friction_angle: 37, modulus: 50 MPa}
groundwater: {depth: 4}
hydrology: {surface: grass, wetting_ratio: 2}
footings: [{name: F1, shape: square, width: 2, depth: 1, pressure: 350}]
