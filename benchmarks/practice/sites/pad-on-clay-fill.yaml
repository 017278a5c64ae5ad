# A pad on clay fill, tested as it was compacted, in a wet climate.
# Undrained: 6.17·90 + 16 = 571 kPa. The factor of safety is 3.57.
# A net 144 kPa, spread at 2 to 1, settles by ∫Δσ dz [kN/m] times mv or over E: the fill from 0 to 2.2 m below the base,
# 128/18; the sand from 2.2 to 3 m below the base, 15.6/50. That is 7.4 mm.
#> {capacity: 571, settlement: 7.4, status: pass}
latitude: 52
climate: {file: ../../../data/de-bilt.csv, start: 2000-01-01, end: 2011-12-31}
soil:
  - {name: fill, bottom: 3, origin: fill, liquid_limit: 34, plasticity_index: 15, fines: 60 %, unit_weight: 20,
     undrained_strength: 90, modulus: 18 MPa, tested_suction: 120}
  - {name: sand, bottom: 10, origin: natural, d60: 0.4 mm, unit_weight: 19, friction_angle: 35, modulus: 50 MPa}
groundwater: {depth: 4}
hydrology: {surface: grass, wetting_ratio: 2}
footings: [{name: F1, shape: square, width: 1.5, depth: 0.8, pressure: 160}]
