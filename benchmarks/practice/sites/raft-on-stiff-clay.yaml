# A basement raft on stiff clay.
# Undrained: 5.83·150 + 70 = 944 kPa. The factor of safety is 8.21.
# A net 45 kPa, spread at 2 to 1, settles by ∫Δσ dz [kN/m] times mv or over E: the clay from 0 to 12 m below the base,
# 295·0.04. That is 11.8 mm.
#> {capacity: 944, settlement: 11.8, status: pass}
latitude: 51.5
climate: {file: ../../records/heathrow.csv, start: 2000-01-01, end: 2011-12-31}
soil:
  - {name: clay, bottom: 35, origin: natural, liquid_limit: 68, plasticity_index: 42, fines: 80 %, unit_weight: 20,
     undrained_strength: 150, modulus: 70 MPa, tested_suction: 0, compressibility: 0.04 m2/MN}
groundwater: {depth: 2}
hydrology: {surface: grass, wetting_ratio: 2}
footings: [{name: F1, shape: rectangle, width: 12, length: 18, depth: 3.5, pressure: 115}]
