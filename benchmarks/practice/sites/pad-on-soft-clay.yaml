# A light pad on soft alluvium.
# Undrained: 6.17·25 + 13.2 = 167 kPa. The factor of safety is 3.35.
# A net 36.8 kPa, spread at 2 to 1, settles by ∫Δσ dz [kN/m] times mv or over E: the clay from 0 to 4 m below the base,
# 49.1·0.8 + 0.75·49.1/5. That is 46.6 mm.
#> {capacity: 167, settlement: 46.6, status: fail}
latitude: 52
climate: {file: ../../../data/de-bilt.csv, start: 2000-01-01, end: 2011-12-31}
soil:
  - {name: clay, bottom: 15, origin: natural, liquid_limit: 60, plasticity_index: 35, fines: 80 %,
     unit_weight: 16.5, undrained_strength: 25, modulus: 5 MPa, tested_suction: 0, compressibility: 0.8 m2/MN}
groundwater: {depth: 0.5}
hydrology: {surface: grass, wetting_ratio: 2}
footings: [{name: F1, shape: square, width: 2, depth: 0.8, pressure: 50}]
