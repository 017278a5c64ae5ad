# The oedometer sum is 117 mm and the immediate part 9. Skempton and Bjerrum give 9 + 0.55·117 = 73 mm; the sum alone, for a rigid base, 96.
#> pad: {settlement: [65, 105]}
latitude: 52
climate: {file: ../../../data/de-bilt.csv, start: 2000-01-01, end: 2000-12-31}
soil:
  - {bottom: 17, retention: {model: van_genuchten, theta_r: 0.1, theta_s: 0.48, alpha: 0.02 1/kPa, n: 1.25}, conductivity: 1e-7 m/s, plasticity_index: 18, unit_weight: 20, undrained_strength: 120, modulus: 47.7 MPa, compressibility: 0.13 m2/MN}
  - {name: rock, bottom: 20, texture: sand, unit_weight: 22, friction_angle: 45, modulus: 5000 MPa}
groundwater: {depth: 0}
hydrology: {mode: hydrostatic}
footings: [{name: pad, shape: square, width: 6, depth: 2, pressure: 200}]
