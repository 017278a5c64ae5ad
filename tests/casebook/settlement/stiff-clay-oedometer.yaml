# The oedometer sum under a flexible centre is 29 mm. With Skempton and Bjerrum's 0.55 and the immediate part, 20 mm;
# as a rigid base on a drained elastic soil of that mv, 24 mm.
#> pad: {status: [pass], settlement: [15, 25]}
latitude: 52
climate: {file: ../../../data/de-bilt.csv, start: 2000-01-01, end: 2000-12-31}
soil:
  - {bottom: 15, retention: {model: van_genuchten, theta_r: 0.1, theta_s: 0.48, alpha: 0.02 1/kPa, n: 1.25}, conductivity: 1e-7 m/s, plasticity_index: 18, unit_weight: 20, undrained_strength: 100, modulus: 35 MPa, compressibility: 0.1 m2/MN}
groundwater: {depth: 1}
hydrology: {mode: hydrostatic}
footings: [{name: pad, shape: square, width: 2, depth: 1, pressure: 150}]
