# A triaxial cu of 120 kPa, from samples that held 40 kPa of suction. By hand 6.17·120 + 21 = 761 kPa.
# To lose all that suction costs at most 1.3·40 kPa of strength, which leaves 440 kPa.
#> pad: {status: [pass], capacity: [440, 800], settlement: [4, 25]}
latitude: 52
climate: {file: ../../../data/de-bilt.csv, start: 2000-01-01, end: 2011-12-31}
soil:
  - {bottom: 6, liquid_limit: 30, plasticity_index: 14, fines: 55 %, unit_weight: 21, undrained_strength: 120, modulus: 40 MPa, tested_suction: 40}
groundwater: {depth: 5}
hydrology: {surface: grass, wetting_ratio: 2}
footings: [{name: pad, shape: square, width: 2, depth: 1, pressure: 140}]
