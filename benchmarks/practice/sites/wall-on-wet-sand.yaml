# A house wall on medium dense sand, with the water just under it.
# Drained, by Vesic: 15.2·26.1 + 0.5·12.5·0.6·35.2 = 528 kPa. The factor of safety is 5.28.
# A net 84.8 kPa, spread at 2 to 1, settles by ∫Δσ dz [kN/m] times mv or over E: the sand from 0 to 2.4 m below the
# base, 81.9/25. That is 3.3 mm.
#> {capacity: 528, settlement: 3.3, status: pass}
latitude: 52
climate: {file: ../../../data/de-bilt.csv, start: 2000-01-01, end: 2011-12-31}
soil:
  - {name: sand, bottom: 10, origin: natural, d60: 0.25 mm, unit_weight: 19, friction_angle: 33, modulus: 25 MPa}
groundwater: {depth: 1}
hydrology: {surface: grass, wetting_ratio: 2}
footings: [{name: F1, shape: strip, width: 0.6, depth: 0.8, pressure: 100}]
