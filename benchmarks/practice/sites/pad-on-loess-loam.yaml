# A pad on moist loess loam, which a test showed not to collapse.
# Drained, by Vesic: 5·30.1·1.61 + 19·18.4·1.58 + 0.5·19·1.5·22.4·0.6 = 986 kPa. Undrained: 6.17·70 + 19 = 451 kPa. The
# factor of safety is 3.76.
# A net 101 kPa, spread at 2 to 1, settles by ∫Δσ dz [kN/m] times mv or over E: the silt from 0 to 3 m below the base,
# 101·0.12. That is 12.1 mm.
#> {capacity: 451, settlement: 12.1, status: pass}
latitude: 50.8
climate: {file: ../../records/brussels.csv, start: 1990-01-01, end: 2001-12-31}
soil:
  - {name: silt, bottom: 10, origin: natural, liquid_limit: 32, plasticity_index: 11, fines: 90 %, unit_weight: 19,
     undrained_strength: 70, modulus: 14 MPa, cohesion: 5, friction_angle: 30, collapse_potential: 0,
     tested_suction: 30, compressibility: 0.12 m2/MN}
groundwater: {depth: 5}
hydrology: {surface: grass, wetting_ratio: 2}
footings: [{name: F1, shape: square, width: 1.5, depth: 1, pressure: 120}]
