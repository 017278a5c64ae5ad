# The modulus is an undrained one, 400·cu. An mv of 1/(100·cu) gives about 45 mm, and a measured 0.4 m²/MN about 90.
#> pad: {status: [fail, unproven]}
latitude: 52
climate: {file: ../../../data/de-bilt.csv, start: 2000-01-01, end: 2000-12-31}
soil:
  - {bottom: 15, retention: {model: van_genuchten, theta_r: 0.1, theta_s: 0.48, alpha: 0.02 1/kPa, n: 1.25}, conductivity: 1e-7 m/s, plasticity_index: 35, unit_weight: 18, undrained_strength: 45, modulus: 18 MPa, shrink_swell_index: 1 %}
groundwater: {depth: 0.8}
hydrology: {mode: hydrostatic}
footings: [{name: pad, shape: square, width: 3, depth: 1, pressure: 90}]
