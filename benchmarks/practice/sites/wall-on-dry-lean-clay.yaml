# A wall on stiff lean clay in a dry climate.
# Undrained: 5.14·130 + 20 = 688 kPa. The factor of safety is 5.29.
# A net 110 kPa, spread at 2 to 1, settles by ∫Δσ dz [kN/m] times mv or over E: the clay from 0 to 3.2 m below the base,
# 142·0.08. That is 11.3 mm.
#> {capacity: 688, settlement: 11.3, status: pass}
latitude: 37
climate: {file: ../../records/tunis.csv, start: 1990-01-01, end: 2001-12-31}
soil:
  - {name: clay, bottom: 12, origin: natural, liquid_limit: 34, plasticity_index: 16, fines: 80 %, unit_weight: 20,
     undrained_strength: 130, modulus: 25 MPa, tested_suction: 150, compressibility: 0.08 m2/MN}
groundwater: {depth: 10}
hydrology: {surface: grass, wetting_ratio: 2}
footings: [{name: F1, shape: strip, width: 0.8, depth: 1, pressure: 130}]
