# yaml-language-server: $schema=../workflow/viaduct.schema.json
deck: {eps_temperature: 0.0003, eps_shrinkage: 0.00025, eps_creep: 0.0003, traffic: road}

piers:                        # what every pier has, unless it says otherwise
  {width_m: 6.0, depth_m: 2.4, wall_m: 0.3, permanent_load_kN: 14000, design_load_kN: 26000,
   transverse_force_kN: 900, transverse_wind_kN_m: 7, longitudinal_wind_kN_m: 4}   # factored wind

supports:
  - {name: A1, chainage_m: 0, kind: abutment, permanent_load_kN: 6000, transverse_force_kN: 400}
  - {name: P1, chainage_m: 50, height_m: 18}
  - {name: P2, chainage_m: 110, height_m: 24, bearing: fixed}
  - {name: P3, chainage_m: 170, height_m: 30}
  - {name: A2, chainage_m: 220, kind: abutment, permanent_load_kN: 6000, transverse_force_kN: 400}
