# N = 7, and E = N MPa from tests in the moist ground. Burland and Burbidge give 34 mm, and elasticity with that E 42 mm.
#> pad: {status: [fail, unproven]}
latitude: 52
climate: {file: ../../../data/de-bilt.csv, start: 2000-01-01, end: 2011-12-31}
soil:
  - {bottom: 12, d60: 0.15 mm, plasticity_index: 0, unit_weight: 18, friction_angle: 30, modulus: 7 MPa}
groundwater: {depth: 10}
hydrology: {surface: grass, wetting_ratio: 2}
footings: [{name: pad, shape: square, width: 2, depth: 1, pressure: 200}]
