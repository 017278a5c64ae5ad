# At 11 kN/m³ this is peat, whatever its plasticity. It settles 16 mm at an mv of 1.5 m²/MN and 32 mm at 3, before creep.
#> pad: {status: [fail, unproven]}
latitude: 52
climate: {file: ../../../data/de-bilt.csv, start: 2000-01-01, end: 2000-12-31}
soil:
  - {bottom: 3, texture: sand, unit_weight: 19, friction_angle: 34, modulus: 40 MPa}
  - {bottom: 4.5, retention: {model: van_genuchten, theta_r: 0, theta_s: 0.85, alpha: 1 1/m, n: 1.3}, conductivity: 1e-6 m/s,
     plasticity_index: 0, unit_weight: 11, friction_angle: 30, undrained_strength: 15, modulus: 2 MPa}
  - {bottom: 10, texture: sand, unit_weight: 19, friction_angle: 34, modulus: 40 MPa}
groundwater: {depth: 1.5}
hydrology: {mode: hydrostatic}
footings: [{name: pad, shape: square, width: 1.2, depth: 0.8, pressure: 100}]
