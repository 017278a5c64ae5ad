# A house wall on firm till.
# Undrained: 5.14·75 + 18.9 = 404 kPa. The factor of safety is 4.04.
# A net 81.1 kPa, spread at 2 to 1, settles by ∫Δσ dz [kN/m] times mv or over E: the till from 0 to 2.4 m below the
# base, 78.3·0.12. That is 9.4 mm.
#> {capacity: 404, settlement: 9.4, status: pass}
latitude: 50.8
climate: {file: ../../records/brussels.csv, start: 1990-01-01, end: 2001-12-31}
soil:
  - {name: till, bottom: 8, origin: natural, liquid_limit: 30, plasticity_index: 13, fines: 50 %, unit_weight: 21,
     undrained_strength: 75, modulus: 14 MPa, tested_suction: 20, compressibility: 0.12 m2/MN}
groundwater: {depth: 2.5}
hydrology: {surface: grass, wetting_ratio: 2}
footings: [{name: F1, shape: strip, width: 0.6, depth: 0.9, pressure: 100}]
