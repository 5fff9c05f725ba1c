\ Warehouse location: open warehouses now, before next year's demand is known.
\
\ Every region must be served in each of three scenarios, and nothing in the master says
\ how much capacity that takes. Its first plans leave a scenario infeasible, and it learns
\ from feasibility cuts: watch the "feas" column of the log.
\ Costs are in thousands of pounds, and goods in thousands of pallets.

Minimize
 expected_cost:
   \ Rent.
   + 410 open_leeds + 520 open_derby + 640 open_luton + 380 open_bristol
   + 350 open_glasgow
   \ Haulage in a quiet year, times its probability of 0.3.
   + 0.48 quiet_leeds_north + 0.93 quiet_leeds_midlands + 1.86 quiet_leeds_london
   + 1.95 quiet_leeds_west + 0.96 quiet_derby_north + 0.36 quiet_derby_midlands
   + 1.23 quiet_derby_london + 1.29 quiet_derby_west + 1.62 quiet_luton_north
   + 0.78 quiet_luton_midlands + 0.39 quiet_luton_london + 1.17 quiet_luton_west
   + 1.98 quiet_bristol_north + 0.9 quiet_bristol_midlands + 1.11 quiet_bristol_london
   + 0.33 quiet_bristol_west + 0.87 quiet_glasgow_north + 2.52 quiet_glasgow_midlands
   + 3.45 quiet_glasgow_london + 3.18 quiet_glasgow_west
   \ Haulage in a normal year, times its probability of 0.5.
   + 0.8 normal_leeds_north + 1.55 normal_leeds_midlands + 3.1 normal_leeds_london
   + 3.25 normal_leeds_west + 1.6 normal_derby_north + 0.6 normal_derby_midlands
   + 2.05 normal_derby_london + 2.15 normal_derby_west + 2.7 normal_luton_north
   + 1.3 normal_luton_midlands + 0.65 normal_luton_london + 1.95 normal_luton_west
   + 3.3 normal_bristol_north + 1.5 normal_bristol_midlands + 1.85 normal_bristol_london
   + 0.55 normal_bristol_west + 1.45 normal_glasgow_north + 4.2 normal_glasgow_midlands
   + 5.75 normal_glasgow_london + 5.3 normal_glasgow_west
   \ Haulage in a rush year, times its probability of 0.2.
   + 0.32 rush_leeds_north + 0.62 rush_leeds_midlands + 1.24 rush_leeds_london
   + 1.3 rush_leeds_west + 0.64 rush_derby_north + 0.24 rush_derby_midlands
   + 0.82 rush_derby_london + 0.86 rush_derby_west + 1.08 rush_luton_north
   + 0.52 rush_luton_midlands + 0.26 rush_luton_london + 0.78 rush_luton_west
   + 1.32 rush_bristol_north + 0.6 rush_bristol_midlands + 0.74 rush_bristol_london
   + 0.22 rush_bristol_west + 0.58 rush_glasgow_north + 1.68 rush_glasgow_midlands
   + 2.3 rush_glasgow_london + 2.12 rush_glasgow_west

Subject To
 \ A quiet year.
 demand_quiet_north: quiet_leeds_north + quiet_derby_north + quiet_luton_north
    + quiet_bristol_north + quiet_glasgow_north >= 35
 demand_quiet_midlands: quiet_leeds_midlands + quiet_derby_midlands
    + quiet_luton_midlands + quiet_bristol_midlands + quiet_glasgow_midlands >= 40
 demand_quiet_london: quiet_leeds_london + quiet_derby_london + quiet_luton_london
    + quiet_bristol_london + quiet_glasgow_london >= 70
 demand_quiet_west: quiet_leeds_west + quiet_derby_west + quiet_luton_west
    + quiet_bristol_west + quiet_glasgow_west >= 25
 capacity_quiet_leeds: quiet_leeds_north + quiet_leeds_midlands + quiet_leeds_london
    + quiet_leeds_west - 95 open_leeds <= 0
 capacity_quiet_derby: quiet_derby_north + quiet_derby_midlands + quiet_derby_london
    + quiet_derby_west - 140 open_derby <= 0
 capacity_quiet_luton: quiet_luton_north + quiet_luton_midlands + quiet_luton_london
    + quiet_luton_west - 150 open_luton <= 0
 capacity_quiet_bristol: quiet_bristol_north + quiet_bristol_midlands
    + quiet_bristol_london + quiet_bristol_west - 80 open_bristol <= 0
 capacity_quiet_glasgow: quiet_glasgow_north + quiet_glasgow_midlands
    + quiet_glasgow_london + quiet_glasgow_west - 70 open_glasgow <= 0

 \ A normal year.
 demand_normal_north: normal_leeds_north + normal_derby_north + normal_luton_north
    + normal_bristol_north + normal_glasgow_north >= 50
 demand_normal_midlands: normal_leeds_midlands + normal_derby_midlands
    + normal_luton_midlands + normal_bristol_midlands + normal_glasgow_midlands >= 55
 demand_normal_london: normal_leeds_london + normal_derby_london + normal_luton_london
    + normal_bristol_london + normal_glasgow_london >= 95
 demand_normal_west: normal_leeds_west + normal_derby_west + normal_luton_west
    + normal_bristol_west + normal_glasgow_west >= 40
 capacity_normal_leeds: normal_leeds_north + normal_leeds_midlands
    + normal_leeds_london + normal_leeds_west - 95 open_leeds <= 0
 capacity_normal_derby: normal_derby_north + normal_derby_midlands
    + normal_derby_london + normal_derby_west - 140 open_derby <= 0
 capacity_normal_luton: normal_luton_north + normal_luton_midlands
    + normal_luton_london + normal_luton_west - 150 open_luton <= 0
 capacity_normal_bristol: normal_bristol_north + normal_bristol_midlands
    + normal_bristol_london + normal_bristol_west - 80 open_bristol <= 0
 capacity_normal_glasgow: normal_glasgow_north + normal_glasgow_midlands
    + normal_glasgow_london + normal_glasgow_west - 70 open_glasgow <= 0

 \ A rush year.
 demand_rush_north: rush_leeds_north + rush_derby_north + rush_luton_north
    + rush_bristol_north + rush_glasgow_north >= 70
 demand_rush_midlands: rush_leeds_midlands + rush_derby_midlands + rush_luton_midlands
    + rush_bristol_midlands + rush_glasgow_midlands >= 75
 demand_rush_london: rush_leeds_london + rush_derby_london + rush_luton_london
    + rush_bristol_london + rush_glasgow_london >= 130
 demand_rush_west: rush_leeds_west + rush_derby_west + rush_luton_west
    + rush_bristol_west + rush_glasgow_west >= 55
 capacity_rush_leeds: rush_leeds_north + rush_leeds_midlands + rush_leeds_london
    + rush_leeds_west - 95 open_leeds <= 0
 capacity_rush_derby: rush_derby_north + rush_derby_midlands + rush_derby_london
    + rush_derby_west - 140 open_derby <= 0
 capacity_rush_luton: rush_luton_north + rush_luton_midlands + rush_luton_london
    + rush_luton_west - 150 open_luton <= 0
 capacity_rush_bristol: rush_bristol_north + rush_bristol_midlands
    + rush_bristol_london + rush_bristol_west - 80 open_bristol <= 0
 capacity_rush_glasgow: rush_glasgow_north + rush_glasgow_midlands
    + rush_glasgow_london + rush_glasgow_west - 70 open_glasgow <= 0

Binaries
 open_leeds open_derby open_luton open_bristol open_glasgow

End
