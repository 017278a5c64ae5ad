# A shallow wall on expansive clay under a monsoon.
# Undrained: 5.14·100 + 14.8 = 529 kPa. The factor of safety is 5.88.
# A net 75.2 kPa, spread at 2 to 1, settles by ∫Δσ dz [kN/m] times mv or over E: the clay from 0 to 3.2 m below the
# base, 96.8·0.1. That is 9.7 mm.
#> {capacity: 529, settlement: 9.7, status: pass}
latitude: 17
climate: {file: ../../records/hyderabad.csv}
soil:
  - {name: clay, bottom: 8, origin: natural, liquid_limit: 75, plasticity_index: 45, fines: 90 %, unit_weight: 18.5,
     undrained_strength: 100, modulus: 20 MPa, tested_suction: 200, compressibility: 0.1 m2/MN,
     shrink_swell_index: 5 %}
groundwater: {depth: 8}
hydrology: {surface: grass, wetting_ratio: 2}
footings: [{name: F1, shape: strip, width: 0.8, depth: 0.8, pressure: 90}]
