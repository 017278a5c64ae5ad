# A house wall on stiff clay of middling plasticity, with no shrinkage test and no oedometer.
# Undrained: 5.14·90 + 24 = 487 kPa. The factor of safety is 4.87.
# A net 76 kPa, spread at 2 to 1, settles by ∫Δσ dz [kN/m] times mv or over E: the clay from 0 to 2.4 m below the base,
# 73.4/18. That is 4.1 mm.
#> {capacity: 487, settlement: 4.1, status: pass}
latitude: 51.5
climate: {file: ../../records/heathrow.csv, start: 2000-01-01, end: 2011-12-31}
soil:
  - {name: clay, bottom: 10, origin: natural, liquid_limit: 46, plasticity_index: 24, fines: 80 %, unit_weight: 20,
     undrained_strength: 90, modulus: 18 MPa, tested_suction: 30}
groundwater: {depth: 3}
hydrology: {surface: grass, wetting_ratio: 2}
footings: [{name: F1, shape: strip, width: 0.6, depth: 1.2, pressure: 100}]
