# The wall of a shed on soft silty clay.
# Undrained: 5.14·32 + 12.6 = 177 kPa. The factor of safety is 3.94.
# A net 32.4 kPa, spread at 2 to 1, settles by ∫Δσ dz [kN/m] times mv or over E: the clay from 0 to 2.4 m below the
# base, 31.3·0.35 + 0.75·31.3/8. That is 13.9 mm.
#> {capacity: 177, settlement: 13.9, status: pass}
latitude: 50.8
climate: {file: ../../records/brussels.csv, start: 1990-01-01, end: 2001-12-31}
soil:
  - {name: clay, bottom: 10, origin: natural, liquid_limit: 38, plasticity_index: 18, fines: 80 %, unit_weight: 18,
     undrained_strength: 32, modulus: 8 MPa, tested_suction: 0, compressibility: 0.35 m2/MN}
groundwater: {depth: 0.6}
hydrology: {surface: grass, wetting_ratio: 2}
footings: [{name: F1, shape: strip, width: 0.6, depth: 0.7, pressure: 45}]
