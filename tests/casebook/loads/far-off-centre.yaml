# One resultant, at 0.35 of the width, entered in two ways. Past a third, under half of the base bears.
#> eccentricity: {status: [fail, unproven]}
#> moment: {status: [fail, unproven]}
latitude: 52
climate: {file: ../../../data/de-bilt.csv, start: 2000-01-01, end: 2000-12-31}
soil:
  - {bottom: 10, texture: sand, unit_weight: 19, friction_angle: 34, modulus: 40 MPa}
groundwater: {depth: 8}
hydrology: {mode: hydrostatic}
footings:
  - {name: eccentricity, shape: square, width: 2, depth: 1.2, permanent_load: 220, eccentricity_width: 0.7}
  - {name: moment, shape: square, width: 2, depth: 1.2, permanent_load: 220, permanent_moment: 154}
