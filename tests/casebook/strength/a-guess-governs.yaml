# The strip fails through the clay, whose strength is a guess, although that lies over two widths down.
#> wall: {status: [fail, unproven]}
latitude: 52
climate: {file: ../../../data/de-bilt.csv, start: 2000-01-01, end: 2000-12-31}
soil:
  - {bottom: 2.55, texture: sand, unit_weight: 18, friction_angle: 33, modulus: 60 MPa}
  - {bottom: 12, texture: loam, plasticity_index: 14, unit_weight: 19, undrained_strength: 30, modulus: 40 MPa, compressibility: 0.02 m2/MN, guessed: [undrained_strength]}
groundwater: {depth: 2.4}
hydrology: {mode: hydrostatic}
footings: [{name: wall, shape: strip, width: 1, depth: 0.5, pressure: 135}]
