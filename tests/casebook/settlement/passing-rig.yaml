# A rig's track on 0.8 m of drained platform. BR 470 gives 258 kPa. In a day the clay settles undrained, by about 12 mm;
# its final consolidation, which it never reaches, would be 60 more.
#> track: {status: [pass], capacity: [200, 290], settlement: [6, 30]}
latitude: 52
climate: {file: ../../../data/de-bilt.csv, start: 2000-01-01, end: 2011-12-31}
soil:
  - {name: platform, bottom: 0.8, d60: 20 mm, plasticity_index: 0, unit_weight: 20, friction_angle: 40, modulus: 60 MPa}
  - {bottom: 8, liquid_limit: 50, plasticity_index: 25, unit_weight: 17, undrained_strength: 30, modulus: 9 MPa, compressibility: 0.4 m2/MN}
groundwater: {depth: 1.3}
hydrology: {surface: bare, wetting_ratio: 2, drain_distance: 10}
footings: [{name: track, shape: rectangle, width: 0.9, length: 3.8, depth: 0, pressure: 125}]
design: {factor_of_safety: 1.2, allowable_settlement: 50 mm, months: [10, 11, 12, 1, 2, 3], load_duration: 1 day}
