* A bakery leases machines for the year, then plans each season's output. Free MPS.
*
* It shows a maximisation, general integers between markers, a range, and a constant in
* the objective: the right-hand side 1500 on the objective is a fixed cost of 1500.
NAME bakery
OBJSENSE
    MAX
ROWS
 N  profit
* The floor takes between 10 and 46 square metres of machines (see RANGES).
 L  floor
* Machine hours in each season.
 L  mixer_spring
 L  oven_spring
 L  packer_spring
 L  mixer_summer
 L  oven_summer
 L  packer_summer
 L  mixer_winter
 L  oven_winter
 L  packer_winter
COLUMNS
    start           'MARKER'        'INTORG'
    lease_mixer     profit            -260
    lease_mixer     floor                3
    lease_mixer     mixer_spring      -400
    lease_mixer     mixer_summer      -400
    lease_mixer     mixer_winter      -400
    lease_oven      profit            -540
    lease_oven      floor                6
    lease_oven      oven_spring       -520
    lease_oven      oven_summer       -520
    lease_oven      oven_winter       -520
    lease_packer    profit            -190
    lease_packer    floor                2
    lease_packer    packer_spring     -350
    lease_packer    packer_summer     -350
    lease_packer    packer_winter     -350
    stop            'MARKER'        'INTEND'
* Batches baked: the margin of each, and the hours that it takes.
    bread_spring    profit            1.65
    bread_spring    mixer_spring       0.6
    bread_spring    oven_spring          1
    bread_spring    packer_spring      0.4
    rolls_spring    profit             2.4
    rolls_spring    mixer_spring       1.1
    rolls_spring    oven_spring        0.7
    rolls_spring    packer_spring      1.3
    cakes_spring    profit             6.3
    cakes_spring    mixer_spring       1.8
    cakes_spring    oven_spring        2.4
    cakes_spring    packer_spring      3.1
    bread_summer    profit            1.65
    bread_summer    mixer_summer       0.6
    bread_summer    oven_summer          1
    bread_summer    packer_summer      0.4
    rolls_summer    profit             2.4
    rolls_summer    mixer_summer       1.1
    rolls_summer    oven_summer        0.7
    rolls_summer    packer_summer      1.3
    cakes_summer    profit             6.3
    cakes_summer    mixer_summer       1.8
    cakes_summer    oven_summer        2.4
    cakes_summer    packer_summer      3.1
    bread_winter    profit            1.65
    bread_winter    mixer_winter       0.6
    bread_winter    oven_winter          1
    bread_winter    packer_winter      0.4
    rolls_winter    profit             2.4
    rolls_winter    mixer_winter       1.1
    rolls_winter    oven_winter        0.7
    rolls_winter    packer_winter      1.3
    cakes_winter    profit             6.3
    cakes_winter    mixer_winter       1.8
    cakes_winter    oven_winter        2.4
    cakes_winter    packer_winter      3.1
RHS
    rhs             profit            1500
    rhs             floor               46
RANGES
    range           floor               36
BOUNDS
 UP bound  lease_mixer          8
 UP bound  lease_oven           8
 UP bound  lease_packer         8
* What the shops will take.
 UP bound  bread_spring       900
 UP bound  rolls_spring       500
 UP bound  cakes_spring       160
 UP bound  bread_summer       760
 UP bound  rolls_summer       820
 UP bound  cakes_summer       120
 UP bound  bread_winter      1100
 UP bound  rolls_winter       420
 UP bound  cakes_winter       380
ENDATA
