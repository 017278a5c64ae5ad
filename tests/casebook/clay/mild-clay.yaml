# AS 2870's form gives 2 mm at 1 m, and none at 2.5 m. Houses stand on such ground at 0.75 m.
#> at 1 m: {status: [pass], swing: [0, 12]}
#> at 2.5 m: {status: [pass], swing: [0, 7]}
latitude: 52
climate: {file: ../../../data/de-bilt.csv, start: 2000-01-01, end: 2019-12-31}
soil:
  - {bottom: 10, liquid_limit: 40, plasticity_index: 20, fines: 85 %, unit_weight: 19.5, undrained_strength: 100, modulus: 20 MPa, shrink_swell_index: 1 %}
groundwater: {depth: 10}
hydrology: {surface: grass, wetting_ratio: 2}
footings:
  - {name: at 1 m, shape: strip, width: 0.6, depth: 1, pressure: 59}
  - {name: at 2.5 m, shape: strip, width: 0.6, depth: 2.5, pressure: 88}
