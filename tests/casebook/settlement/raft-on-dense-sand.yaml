# N = 30. Burland and Burbidge give 8.5 mm, and elasticity with E = N MPa, to the usual depth, about 20.
#> raft: {status: [pass], settlement: [6, 25]}
latitude: 52
climate: {file: ../../../data/de-bilt.csv, start: 2000-01-01, end: 2000-12-31}
soil:
  - {bottom: 40, texture: sand, unit_weight: 19, friction_angle: 37, modulus: 30 MPa}
groundwater: {depth: 6}
hydrology: {mode: hydrostatic}
footings: [{name: raft, shape: square, width: 15, depth: 1, pressure: 100}]
