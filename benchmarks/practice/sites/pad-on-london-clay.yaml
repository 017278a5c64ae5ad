# A deep pad on stiff plastic clay, with every test.
# Undrained: 6.17·110 + 39 = 717 kPa. The factor of safety is 4.22.
# A net 131 kPa, spread at 2 to 1, settles by ∫Δσ dz [kN/m] times mv or over E: the clay from 0 to 4 m below the base,
# 175·0.08. That is 14.0 mm.
#> {capacity: 717, settlement: 14.0, status: pass}
latitude: 51.5
climate: {file: ../../records/heathrow.csv, start: 2000-01-01, end: 2011-12-31}
soil:
  - {name: clay, bottom: 15, origin: natural, liquid_limit: 72, plasticity_index: 45, fines: 95 %,
     unit_weight: 19.5, undrained_strength: 110, modulus: 40 MPa, tested_suction: 40, compressibility: 0.08 m2/MN,
     shrink_swell_index: 3.5 %}
groundwater: {depth: 3}
hydrology: {surface: grass, wetting_ratio: 2}
footings: [{name: F1, shape: square, width: 2, depth: 2, pressure: 170}]
