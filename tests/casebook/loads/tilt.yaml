# A rigid square turns by 4.44·M·(1 − ν²)/(E·B³) = 1/107.
#> pad: {status: [fail, unproven]}
latitude: 52
climate: {file: ../../../data/de-bilt.csv, start: 2000-01-01, end: 2000-12-31}
soil:
  - {bottom: 10, texture: sand, unit_weight: 19, friction_angle: 34, modulus: 10 MPa, stiffness_alpha: 0}
groundwater: {depth: 6}
hydrology: {mode: hydrostatic}
footings: [{name: pad, shape: square, width: 2, depth: 1, permanent_load: 560, permanent_moment: 185}]
