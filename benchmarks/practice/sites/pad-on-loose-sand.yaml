# A heavy pad on loose fine sand.
# Drained, by Vesic: 18·18.4·1.58 + 0.5·18·2.5·22.4·0.6 = 825 kPa. The factor of safety is 4.12.
# A net 182 kPa, spread at 2 to 1, settles by ∫Δσ dz [kN/m] times mv or over E: the sand from 0 to 5 m below the base,
# 303/8. That is 37.9 mm.
#> {capacity: 825, settlement: 37.9, status: fail}
latitude: 50.8
climate: {file: ../../records/brussels.csv, start: 1990-01-01, end: 2001-12-31}
soil:
  - {name: sand, bottom: 15, origin: natural, d60: 0.2 mm, unit_weight: 18, friction_angle: 30, modulus: 8 MPa}
groundwater: {depth: 5}
hydrology: {surface: grass, wetting_ratio: 2}
footings: [{name: F1, shape: square, width: 2.5, depth: 1, pressure: 200}]
