# A wide pad on sand, with soft clay buried under it.
# Drained, by Vesic: 19·29.4·1.67 + 0.5·10.8·3·41.1·0.6 = 1337 kPa. Spread at 2 to 1 onto the clay: 6.17·25·7.11 + 19 =
# 1116 kPa. The factor of safety is 6.97.
# A net 141 kPa, spread at 2 to 1, settles by ∫Δσ dz [kN/m] times mv or over E: the sand from 0 to 5 m below the base,
# 264/35; the clay from 5 to 9 m below the base, 52.9·0.9 + 0.75·52.9/5. That is 63.1 mm.
#> {capacity: 1116, settlement: 63.1, status: fail}
latitude: 52
climate: {file: ../../../data/de-bilt.csv, start: 2000-01-01, end: 2011-12-31}
soil:
  - {name: sand, bottom: 6, origin: natural, d60: 0.4 mm, unit_weight: 19, friction_angle: 34, modulus: 35 MPa}
  - {name: clay, bottom: 10, origin: natural, liquid_limit: 60, plasticity_index: 35, fines: 80 %,
     unit_weight: 16.5, undrained_strength: 25, modulus: 5 MPa, tested_suction: 0, compressibility: 0.9 m2/MN}
  - {name: deep sand, bottom: 16, origin: natural, d60: 0.4 mm, unit_weight: 19, friction_angle: 36,
     modulus: 70 MPa}
groundwater: {depth: 1.5}
hydrology: {surface: grass, wetting_ratio: 2}
footings: [{name: F1, shape: square, width: 3, depth: 1, pressure: 160}]
