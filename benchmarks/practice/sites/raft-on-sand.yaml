# A raft under four storeys.
# Drained, by Vesic: 22.8·33.3·1.42 + 0.5·14.7·12·48·0.76 = 4308 kPa. The factor of safety is 47.87.
# A net 67.2 kPa, spread at 2 to 1, settles by ∫Δσ dz [kN/m] times mv or over E: the sand from 0 to 12 m below the base,
# 450/35. That is 12.9 mm.
#> {capacity: 4308, settlement: 12.9, status: pass}
latitude: 37
climate: {file: ../../records/tunis.csv, start: 1990-01-01, end: 2001-12-31}
soil:
  - {name: sand, bottom: 35, origin: natural, d60: 0.4 mm, unit_weight: 19, friction_angle: 35, modulus: 35 MPa}
groundwater: {depth: 8}
hydrology: {surface: grass, wetting_ratio: 2}
footings: [{name: F1, shape: rectangle, width: 12, length: 20, depth: 1.2, pressure: 90}]
