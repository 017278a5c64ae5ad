# A net 94 kPa. Down to where it adds a fifth of the effective overburden, mv·∫Δσ dz is 17 mm; to a tenth, 20 mm.
#> wall: {settlement: [12, 25]}
latitude: 52
climate: {file: ../../../data/de-bilt.csv, start: 2000-01-01, end: 2000-12-31}
soil:
  - {bottom: 8.5, retention: {model: van_genuchten, theta_r: 0.1, theta_s: 0.48, alpha: 0.02 1/kPa, n: 1.25}, conductivity: 1e-7 m/s, plasticity_index: 18, unit_weight: 19.4, undrained_strength: 55, modulus: 16 MPa, compressibility: 0.15 m2/MN}
groundwater: {depth: 2}
hydrology: {mode: hydrostatic}
footings: [{name: wall, shape: strip, width: 0.6, depth: 2.5, pressure: 142.5}]
