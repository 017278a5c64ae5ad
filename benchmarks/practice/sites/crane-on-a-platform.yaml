# A crane's mat for two days, on gravel over soft clay.
# Drained, by Vesic: 0.5·16.1·2·109·0.6 = 1055 kPa. Spread at 2 to 1 onto the clay: 6.17·35·1.82 + 0 = 393 kPa. The
# factor of safety is 3.58.
# A net 110 kPa, spread at 2 to 1, settles by ∫Δσ dz [kN/m] times mv or over E: the platform from 0 to 0.7 m below the
# base, 57/60; the clay from 0.7 to 4.7 m below the base, 0.75·97.3/10, undrained. That is 8.2 mm.
#> {capacity: 393, settlement: 8.2, status: pass}
latitude: 52
climate: {file: ../../../data/de-bilt.csv, start: 2000-01-01, end: 2011-12-31}
soil:
  - {name: platform, bottom: 0.7, origin: fill, d60: 20 mm, unit_weight: 20, friction_angle: 40, modulus: 60 MPa,
     dilation_angle: 10}
  - {name: clay, bottom: 10, origin: natural, liquid_limit: 48, plasticity_index: 24, fines: 80 %,
     unit_weight: 17.5, undrained_strength: 35, modulus: 10 MPa, consolidation_coefficient: 3 m2/year,
     tested_suction: 0, compressibility: 0.4 m2/MN}
groundwater: {depth: 1.2}
hydrology: {surface: bare, wetting_ratio: 2, drain_distance: 10}
footings: [{name: F1, shape: square, width: 2, depth: 0, pressure: 110}]
design: {factor_of_safety: 2, allowable_settlement: 50 mm, load_duration: 2 days}
