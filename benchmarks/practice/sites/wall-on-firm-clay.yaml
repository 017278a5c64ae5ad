# A house wall on firm clay of middling plasticity, at the depth that NHBC asks.
# Undrained: 5.14·60 + 19 = 327 kPa. The factor of safety is 3.85.
# A net 66 kPa, spread at 2 to 1, settles by ∫Δσ dz [kN/m] times mv or over E: the clay from 0 to 2.4 m below the base,
# 63.7·0.15. That is 9.6 mm.
#> {capacity: 327, settlement: 9.6, status: pass}
latitude: 52
climate: {file: ../../../data/de-bilt.csv, start: 2000-01-01, end: 2011-12-31}
soil:
  - {name: clay, bottom: 10, origin: natural, liquid_limit: 45, plasticity_index: 24, fines: 80 %, unit_weight: 19,
     undrained_strength: 60, modulus: 12 MPa, tested_suction: 15, compressibility: 0.15 m2/MN,
     shrink_swell_index: 2 %}
groundwater: {depth: 2}
hydrology: {surface: grass, wetting_ratio: 2}
footings: [{name: F1, shape: strip, width: 0.6, depth: 1, pressure: 85}]
