# A pad on compacted gravel over firm clay.
# Drained, by Vesic: 14.7·64.2·1.84 + 0.5·18.4·1.5·109·0.6 = 2641 kPa. Spread at 2 to 1 onto the clay: 6.17·70·4 + 14.7
# = 1742 kPa. The factor of safety is 8.71.
# A net 185 kPa, spread at 2 to 1, settles by ∫Δσ dz [kN/m] times mv or over E: the fill from 0 to 1.5 m below the base,
# 139/70; the clay from 1.5 to 3 m below the base, 46.3·0.12. That is 7.5 mm.
#> {capacity: 1742, settlement: 7.5, status: pass}
latitude: 50.8
climate: {file: ../../records/brussels.csv, start: 1990-01-01, end: 2001-12-31}
soil:
  - {name: fill, bottom: 2.2, origin: fill, d60: 12 mm, unit_weight: 21, friction_angle: 40, modulus: 70 MPa,
     dilation_angle: 10}
  - {name: clay, bottom: 12, origin: natural, liquid_limit: 38, plasticity_index: 18, fines: 80 %,
     unit_weight: 19.5, undrained_strength: 70, modulus: 14 MPa, tested_suction: 0, compressibility: 0.12 m2/MN}
groundwater: {depth: 1.8}
hydrology: {surface: grass, wetting_ratio: 2}
footings: [{name: F1, shape: square, width: 1.5, depth: 0.7, pressure: 200}]
