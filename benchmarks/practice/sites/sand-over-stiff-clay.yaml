# A pad on terrace sand over stiff clay.
# Drained, by Vesic: 19·33.3·1.7 + 0.5·16.5·2·48·0.6 = 1552 kPa. The factor of safety is 7.06.
# A net 201 kPa, spread at 2 to 1, settles by ∫Δσ dz [kN/m] times mv or over E: the sand from 0 to 3 m below the base,
# 241/40; the clay from 3 to 4 m below the base, 26.8·0.07. That is 7.9 mm.
#> {capacity: 1552, settlement: 7.9, status: pass}
latitude: 51.5
climate: {file: ../../records/heathrow.csv, start: 2000-01-01, end: 2011-12-31}
soil:
  - {name: sand, bottom: 4, origin: natural, d60: 0.8 mm, unit_weight: 19, friction_angle: 35, modulus: 40 MPa}
  - {name: clay, bottom: 15, origin: natural, liquid_limit: 65, plasticity_index: 40, fines: 80 %,
     unit_weight: 19.5, undrained_strength: 120, modulus: 45 MPa, tested_suction: 0, compressibility: 0.07 m2/MN}
groundwater: {depth: 2.5}
hydrology: {surface: grass, wetting_ratio: 2}
footings: [{name: F1, shape: square, width: 2, depth: 1, pressure: 220}]
