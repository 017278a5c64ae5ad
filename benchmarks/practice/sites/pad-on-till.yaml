# A pad on stiff till, with triaxial tests and no oedometer.
# Undrained: 6.17·140 + 21.5 = 885 kPa. The factor of safety is 4.43.
# A net 178 kPa, spread at 2 to 1, settles by ∫Δσ dz [kN/m] times mv or over E: the till from 0 to 3.6 m below the base,
# 214·0.071, with mv = 1/(100·cu). That is 15.3 mm.
#> {capacity: 885, settlement: 15.3, status: pass}
latitude: 52
climate: {file: ../../../data/de-bilt.csv, start: 2000-01-01, end: 2011-12-31}
soil:
  - {name: till, bottom: 10, origin: natural, liquid_limit: 32, plasticity_index: 15, fines: 55 %,
     unit_weight: 21.5, undrained_strength: 140, modulus: 50 MPa, tested_suction: 30}
groundwater: {depth: 4}
hydrology: {surface: grass, wetting_ratio: 2}
footings: [{name: F1, shape: square, width: 1.8, depth: 1, pressure: 200}]
