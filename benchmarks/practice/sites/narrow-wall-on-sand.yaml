# A narrow, shallow wall that is overloaded.
# Drained, by Vesic: 7.2·18.4 + 0.5·18·0.45·22.4 = 223 kPa. The factor of safety is 2.03.
# A net 103 kPa, spread at 2 to 1, settles by ∫Δσ dz [kN/m] times mv or over E: the sand from 0 to 1.8 m below the base,
# 74.5/20. That is 3.7 mm.
#> {capacity: 223, settlement: 3.7, status: fail}
latitude: 17
climate: {file: ../../records/hyderabad.csv}
soil:
  - {name: sand, bottom: 8, origin: natural, d60: 0.4 mm, unit_weight: 18, friction_angle: 30, modulus: 20 MPa}
groundwater: {depth: 6}
hydrology: {surface: grass, wetting_ratio: 2}
footings: [{name: F1, shape: strip, width: 0.45, depth: 0.4, pressure: 110}]
