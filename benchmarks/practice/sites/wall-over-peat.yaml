# A house wall on sand, over peat that was not tested.
# Drained, by Vesic: 12.6·23.2 + 0.5·13.1·0.6·30.2 = 411 kPa. The factor of safety is 7.47.
# A net 42.4 kPa, spread at 2 to 1, settles by ∫Δσ dz [kN/m] times mv or over E: the sand from 0 to 1.8 m below the
# base, 35.3/25; the peat from 1.8 to 3.3 m below the base, 12.4/3. That is 5.5 mm.
#> {capacity: 411, settlement: 5.5, status: pass}
latitude: 52
climate: {file: ../../../data/de-bilt.csv, start: 2000-01-01, end: 2011-12-31}
soil:
  - {name: sand, bottom: 2.5, origin: natural, d60: 0.25 mm, unit_weight: 18, friction_angle: 32, modulus: 25 MPa}
  - {name: peat, bottom: 4, retention: {theta_r: 0, theta_s: 0.85, alpha: 1 1/m, n: 1.3}, conductivity: 1e-6 m/s,
     plasticity_index: 0, unit_weight: 10.5, undrained_strength: 20, modulus: 3 MPa}
  - {name: deep sand, bottom: 10, origin: natural, d60: 0.4 mm, unit_weight: 19, friction_angle: 35,
     modulus: 50 MPa}
groundwater: {depth: 1}
hydrology: {surface: grass, wetting_ratio: 2}
footings: [{name: F1, shape: strip, width: 0.6, depth: 0.7, pressure: 55}]
