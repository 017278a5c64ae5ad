# A pad on firm clay, at twice what it should carry.
# Undrained: 6.17·50 + 19 = 327 kPa. The factor of safety is 1.49.
# A net 201 kPa, spread at 2 to 1, settles by ∫Δσ dz [kN/m] times mv or over E: the clay from 0 to 3 m below the base,
# 201·0.2. That is 40.2 mm.
#> {capacity: 327, settlement: 40.2, status: fail}
latitude: 50.8
climate: {file: ../../records/brussels.csv, start: 1990-01-01, end: 2001-12-31}
soil:
  - {name: clay, bottom: 10, origin: natural, liquid_limit: 38, plasticity_index: 18, fines: 80 %, unit_weight: 19,
     undrained_strength: 50, modulus: 10 MPa, tested_suction: 10, compressibility: 0.2 m2/MN}
groundwater: {depth: 2}
hydrology: {surface: grass, wetting_ratio: 2}
footings: [{name: F1, shape: square, width: 1.5, depth: 1, pressure: 220}]
