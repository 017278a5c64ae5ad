# A wall in a stiff crust, over soft clay.
# Undrained: 5.14·70 + 15.6 = 375 kPa. Spread at 2 to 1 onto the soft clay: 5.14·20·2.25 + 15.6 = 247 kPa. The factor of
# safety is 2.74.
# A net 74.4 kPa, spread at 2 to 1, settles by ∫Δσ dz [kN/m] times mv or over E: the crust from 0 to 1 m below the base,
# 48.3·0.15; the soft clay from 1 to 4.2 m below the base, 60.8·1.0 + 0.75·60.8/4. That is 79.5 mm.
#> {capacity: 247, settlement: 79.5, status: fail}
latitude: 52
climate: {file: ../../../data/de-bilt.csv, start: 2000-01-01, end: 2011-12-31}
soil:
  - {name: crust, bottom: 1.8, origin: natural, liquid_limit: 40, plasticity_index: 18, fines: 80 %,
     unit_weight: 19.5, undrained_strength: 70, modulus: 14 MPa, tested_suction: 10, compressibility: 0.15 m2/MN}
  - {name: soft clay, bottom: 12, origin: natural, liquid_limit: 65, plasticity_index: 38, fines: 80 %,
     unit_weight: 16, undrained_strength: 20, modulus: 4 MPa, tested_suction: 0, compressibility: 1.0 m2/MN}
groundwater: {depth: 1.2}
hydrology: {surface: grass, wetting_ratio: 2}
footings: [{name: F1, shape: strip, width: 0.8, depth: 0.8, pressure: 90}]
