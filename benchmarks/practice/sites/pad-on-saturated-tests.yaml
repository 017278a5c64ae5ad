# A pad on clay whose samples were saturated first, in a dry climate.
# Undrained: 6.17·35 + 19.5 = 235 kPa. The factor of safety is 2.24.
# A net 85.5 kPa, spread at 2 to 1, settles by ∫Δσ dz [kN/m] times mv or over E: the clay from 0 to 2.4 m below the
# base, 68.4·0.15 + 0.75·68.4/7. That is 17.6 mm.
#> {capacity: 235, settlement: 17.6, status: fail}
latitude: 37
climate: {file: ../../records/tunis.csv, start: 1990-01-01, end: 2001-12-31}
soil:
  - {name: clay, bottom: 10, origin: natural, liquid_limit: 30, plasticity_index: 13, fines: 60 %,
     unit_weight: 19.5, undrained_strength: 35, modulus: 7 MPa, tested_suction: 0, compressibility: 0.15 m2/MN}
groundwater: {depth: 10}
hydrology: {surface: grass, wetting_ratio: 2}
footings: [{name: F1, shape: square, width: 1.2, depth: 1, pressure: 105}]
