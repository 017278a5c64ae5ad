# A pad on silty sand, with the water at its base.
# Drained, by Vesic: 19.5·23.2·1.62 + 0.5·9.69·1.8·30.2·0.6 = 892 kPa. The factor of safety is 5.95.
# A net 130 kPa, spread at 2 to 1, settles by ∫Δσ dz [kN/m] times mv or over E: the silty sand from 0 to 3.6 m below the
# base, 157/18. That is 8.7 mm.
#> {capacity: 892, settlement: 8.7, status: pass}
latitude: 50.8
climate: {file: ../../records/brussels.csv, start: 1990-01-01, end: 2001-12-31}
soil:
  - {name: silty sand, bottom: 12, origin: natural, texture: sandy loam, plasticity_index: 3, unit_weight: 19.5,
     friction_angle: 32, modulus: 18 MPa}
groundwater: {depth: 1}
hydrology: {surface: grass, wetting_ratio: 2}
footings: [{name: F1, shape: square, width: 1.8, depth: 1, pressure: 150}]
