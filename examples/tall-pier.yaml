# A tapered hollow pier of 100 m, reinforced and then prestressed, for the general biaxial method:
#   pierlib check examples/tall-pier.yaml --report tall-pier.html
piers:
  - &tall
    name: reinforced
    height_m: 100
    width_m: 10
    depth_m: 7
    wall_m: 0.6
    top_width_m: 6
    top_depth_m: 4.2
    top_wall_m: 0.36
    bar_axis_m: 0.07
    lean: 0.005
    concrete: C40/50
    reinforcement_cm2_m: 90
    permanent_load_kN: 26000
    design_load_kN: 42000
    distance_m: 200
    eps_temperature: 0.0003
    eps_shrinkage: 0.00025
    eps_creep: 0.0003
    dead_loads:                       # factored, and held; the pier's weight is added
      - {axial_load_kN: 35000}
    live_loads:                       # factored, and raised together to collapse
      - {axial_load_kN: 7000, transverse_force_kN: 1800, transverse_moment_kNm: 12000}
      - {longitudinal_force_kN: 2100} # the bearing's friction
      - {transverse_wind_kN_m: 18}

  - <<: *tall
    name: prestressed
    shape: polygon                    # tendons need a polygon
    width_m:
    depth_m:
    wall_m:
    top_width_m:
    top_depth_m:
    top_wall_m:
    bar_axis_m:
    top_scale: 0.6
    reinforcement_cm2_m: 45
    section:
      outline_m: [[-5, -3.5], [5, -3.5], [5, 3.5], [-5, 3.5]]
      voids_m:
        - [[-4.4, -2.9], [4.4, -2.9], [4.4, 2.9], [-4.4, 2.9]]
      bar_axis_m: 0.09
      tendons:                        # stress after losses
        - {x_m: -4.7, y_m: -3.2, area_mm2: 11400, stress_MPa: 1100}
        - {x_m: 4.7, y_m: -3.2, area_mm2: 11400, stress_MPa: 1100}
        - {x_m: 4.7, y_m: 3.2, area_mm2: 11400, stress_MPa: 1100}
        - {x_m: -4.7, y_m: 3.2, area_mm2: 11400, stress_MPa: 1100}
