# The conductivity is a laboratory's. AS 2870's form, with 1.2 pF falling to nothing at 1.8 m, gives 23, 9 and 0 mm.
#> at 0.5 m: {swing: [14, 46]}
#> at 1 m: {swing: [5, 25]}
#> at 2 m: {swing: [0, 12]}
latitude: 52
climate: {file: ../../../data/de-bilt.csv}
soil:
  - {bottom: 8, liquid_limit: 70, plasticity_index: 45, fines: 90 %, conductivity: 1e-9 m/s, unit_weight: 19, undrained_strength: 120, modulus: 24 MPa, shrink_swell_index: 4 %}
groundwater: {depth: 8}
hydrology: {surface: grass, wetting_ratio: 2}
footings:
  - {name: at 0.5 m, shape: strip, width: 0.6, depth: 0.5, pressure: 50}
  - {name: at 1 m, shape: strip, width: 0.6, depth: 1, pressure: 59}
  - {name: at 2 m, shape: strip, width: 0.6, depth: 2, pressure: 78}
