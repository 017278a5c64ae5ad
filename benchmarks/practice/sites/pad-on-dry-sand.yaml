# A pad on sand far above the water.
# Drained, by Vesic: 14.4·29.4·1.67 + 0.5·18·1.5·41.1·0.6 = 1042 kPa. The factor of safety is 4.74.
# A net 206 kPa, spread at 2 to 1, settles by ∫Δσ dz [kN/m] times mv or over E: the sand from 0 to 3 m below the base,
# 206/30. That is 6.9 mm.
#> {capacity: 1042, settlement: 6.9, status: pass}
latitude: 37
climate: {file: ../../records/tunis.csv, start: 1990-01-01, end: 2001-12-31}
soil:
  - {name: sand, bottom: 12, origin: natural, d60: 0.3 mm, unit_weight: 18, friction_angle: 34, modulus: 30 MPa}
groundwater: free_drainage
hydrology: {surface: grass, wetting_ratio: 2}
footings: [{name: F1, shape: square, width: 1.5, depth: 0.8, pressure: 220}]
