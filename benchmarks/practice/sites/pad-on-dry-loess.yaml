# A pad on light, dry loess, which collapses by 4% in the oedometer.
# Drained, by Vesic: 8·27.9·1.59 + 16·16.4·1.55 + 0.5·16·1.5·19.3·0.6 = 903 kPa. Undrained: 6.17·120 + 16 = 756 kPa. The
# factor of safety is 5.82.
# A net 114 kPa, spread at 2 to 1, settles by ∫Δσ dz [kN/m] times mv or over E: the loess from 0 to 3 m below the base,
# 114/22. That is 5.2 mm.
#> {capacity: 756, settlement: 5.2, status: pass}
latitude: 37
climate: {file: ../../records/tunis.csv, start: 1990-01-01, end: 2001-12-31}
soil:
  - {name: loess, bottom: 6, origin: natural, liquid_limit: 27, plasticity_index: 7, fines: 85 %, unit_weight: 16,
     undrained_strength: 120, modulus: 22 MPa, cohesion: 8, friction_angle: 29, collapse_potential: 4 %,
     tested_suction: 200}
  - {name: gravel, bottom: 14, origin: natural, d60: 8 mm, unit_weight: 19, friction_angle: 36, modulus: 70 MPa}
groundwater: {depth: 12}
hydrology: {surface: grass, wetting_ratio: 2}
footings: [{name: F1, shape: square, width: 1.5, depth: 1, pressure: 130}]
