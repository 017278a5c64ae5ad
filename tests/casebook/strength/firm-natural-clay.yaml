# By hand 5.14·55 + 19 = 302 kPa. Flooded, a natural clay that held 110 kPa keeps about (13/113)^0.2 = 0.65 of its strength: 204 kPa.
#> wall: {capacity: [180, 320]}
latitude: 52
climate: {file: ../../../data/de-bilt.csv, start: 2000-01-01, end: 2011-12-31}
soil:
  - {bottom: 12, origin: natural, liquid_limit: 48, plasticity_index: 25, fines: 85 %, unit_weight: 19, undrained_strength: 55, modulus: 8 MPa, tested_suction: 110}
groundwater: {depth: 12}
hydrology: {surface: grass, wetting_ratio: 2}
footings: [{name: wall, shape: strip, width: 0.8, depth: 1, pressure: 60}]
