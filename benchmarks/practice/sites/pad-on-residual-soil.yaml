# A pad on red residual soil under a monsoon.
# Drained, by Vesic: 10·30.1·1.61 + 23.4·18.4·1.58 + 0.5·19.5·1.8·22.4·0.6 = 1400 kPa. Undrained: 6.17·110 + 23.4 = 702
# kPa. The factor of safety is 4.39.
# A net 137 kPa, spread at 2 to 1, settles by ∫Δσ dz [kN/m] times mv or over E: the residual soil from 0 to 3.6 m below
# the base, 164·0.09. That is 14.8 mm.
#> {capacity: 702, settlement: 14.8, status: pass}
latitude: 17
climate: {file: ../../records/hyderabad.csv}
soil:
  - {name: residual soil, bottom: 10, origin: natural, liquid_limit: 36, plasticity_index: 15, fines: 45 %,
     unit_weight: 19.5, undrained_strength: 110, modulus: 22 MPa, cohesion: 10, friction_angle: 30,
     tested_suction: 80, compressibility: 0.09 m2/MN}
groundwater: {depth: 8}
hydrology: {surface: grass, wetting_ratio: 2}
footings: [{name: F1, shape: square, width: 1.8, depth: 1.2, pressure: 160}]
