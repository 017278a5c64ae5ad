# With an outlet 20 m away, a winter's recharge stands about half a metre deep on the clay (Dupuit).
# By hand 11.4·29.4 + 0.5·19·0.6·31 = 512 kPa. With no `drain_distance` the sand floods, and has 281.
#> wall: {status: [pass], capacity: [430, 900]}
latitude: 52
climate: {file: ../../../data/de-bilt.csv, start: 2000-01-01, end: 2011-12-31}
soil:
  - {bottom: 3, texture: sand, unit_weight: 19, friction_angle: 34, modulus: 40 MPa}
  - {bottom: 10, retention: {model: van_genuchten, theta_r: 0.1, theta_s: 0.48, alpha: 0.02 1/kPa, n: 1.25}, conductivity: 1e-8 m/s,
     plasticity_index: 18, unit_weight: 20, undrained_strength: 150, modulus: 30 MPa}
groundwater: {depth: 10}
hydrology: {surface: grass, drain_distance: 20}
footings: [{name: wall, shape: strip, width: 0.6, depth: 0.6, pressure: 120}]
