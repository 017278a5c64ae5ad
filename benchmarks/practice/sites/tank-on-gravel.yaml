# A water tank on gravel over stiff clay.
# Drained, by Vesic: 12·48.9·1.78 + 0.5·13.1·8·78·0.6 = 3505 kPa. Spread at 2 to 1 onto the clay: 6.17·150·2.4 + 12 =
# 2235 kPa. The factor of safety is 24.83.
# A net 78 kPa, spread at 2 to 1, settles by ∫Δσ dz [kN/m] times mv or over E: the gravel from 0 to 4.4 m below the
# base, 221/80; the clay from 4.4 to 8 m below the base, 90.6·0.05. That is 7.3 mm.
#> {capacity: 2235, settlement: 7.3, status: pass}
latitude: 51.5
climate: {file: ../../records/heathrow.csv, start: 2000-01-01, end: 2011-12-31}
soil:
  - {name: gravel, bottom: 5, origin: natural, d60: 10 mm, unit_weight: 20, friction_angle: 38, modulus: 80 MPa}
  - {name: clay, bottom: 25, origin: natural, liquid_limit: 70, plasticity_index: 45, fines: 80 %, unit_weight: 20,
     undrained_strength: 150, modulus: 60 MPa, compressibility: 0.05 m2/MN, tested_suction: 0}
groundwater: {depth: 3}
hydrology: {surface: grass, wetting_ratio: 2}
footings: [{name: F1, shape: circle, width: 8, depth: 0.6, pressure: 90}]
