# The highest level that was measured in the gravel is 3.1 m. The clay beneath must not turn the column into a bath.
#> pad: {water_table: [2.7, 3.3]}
latitude: 52
climate: {file: ../../../data/de-bilt.csv, start: 2000-01-01, end: 2011-12-31}
soil:
  - {bottom: 8.3, d60: 16 mm, plasticity_index: 0, unit_weight: 19, friction_angle: 35, modulus: 40 MPa}
  - {bottom: 15, liquid_limit: 78, plasticity_index: 51, fines: 99 %, unit_weight: 19.3, undrained_strength: 130, modulus: 25 MPa}
groundwater: {depth: 3.1}
hydrology: {surface: grass, wetting_ratio: 2}
footings: [{name: pad, shape: square, width: 2, depth: 1.5, pressure: 250}]
