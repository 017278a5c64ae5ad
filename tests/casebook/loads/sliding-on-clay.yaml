# Undrained, Eurocode 7 allows 0.4·200 = 80 kN where a gap may open, with or without φ′. The design load is 99 kN.
#> pad: {status: [fail, unproven]}
latitude: 52
climate: {file: ../../../data/de-bilt.csv, start: 2000-01-01, end: 2000-12-31}
soil:
  - {bottom: 8, texture: clay loam, plasticity_index: 14, unit_weight: 19, undrained_strength: 120, friction_angle: 29, modulus: 24 MPa}
groundwater: {depth: 2}
hydrology: {mode: hydrostatic}
capacity: {factors: eurocode7}
design: {approaches: [DA1], factor_of_safety: 1}
footings: [{name: pad, shape: square, width: 2.5, depth: 1, permanent_load: 200, horizontal_variable_load: 66}]
