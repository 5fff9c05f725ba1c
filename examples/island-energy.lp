\ Solar, gas and a battery for an island: how much of each should be built?
\
\ A pure LP, with no integers to split on. The comment below puts the three capacities
\ in the master, and each season's typical day then becomes a block.
\ @master size_*

Minimize
 cost: 58 size_solar + 75 size_gas + 21 size_battery
   + 38 gas_winter_night + 38 gas_winter_morning
   + 38 gas_winter_noon + 38 gas_winter_evening
   + 38 gas_spring_night + 38 gas_spring_morning
   + 38 gas_spring_noon + 38 gas_spring_evening
   + 38 gas_summer_night + 38 gas_summer_morning
   + 38 gas_summer_noon + 38 gas_summer_evening
   + 38 gas_autumn_night + 38 gas_autumn_morning
   + 38 gas_autumn_noon + 38 gas_autumn_evening
Subject To
 land: size_solar <= 260

 \ A winter day. The battery loses a tenth, and ends the day as it began.
 demand_winter_night: gas_winter_night + 0.9 level_winter_evening - level_winter_night >= 34
 demand_winter_morning: gas_winter_morning + 0.9 level_winter_night - level_winter_morning + 0.2 size_solar >= 52
 demand_winter_noon: gas_winter_noon + 0.9 level_winter_morning - level_winter_noon + 0.25 size_solar >= 60
 demand_winter_evening: gas_winter_evening + 0.9 level_winter_noon - level_winter_evening >= 70
 turbine_winter_night: gas_winter_night - size_gas <= 0
 turbine_winter_morning: gas_winter_morning - size_gas <= 0
 turbine_winter_noon: gas_winter_noon - size_gas <= 0
 turbine_winter_evening: gas_winter_evening - size_gas <= 0
 storage_winter_night: level_winter_night - size_battery <= 0
 storage_winter_morning: level_winter_morning - size_battery <= 0
 storage_winter_noon: level_winter_noon - size_battery <= 0
 storage_winter_evening: level_winter_evening - size_battery <= 0

 \ A spring day. The battery loses a tenth, and ends the day as it began.
 demand_spring_night: gas_spring_night + 0.9 level_spring_evening - level_spring_night >= 28
 demand_spring_morning: gas_spring_morning + 0.9 level_spring_night - level_spring_morning + 0.5 size_solar >= 44
 demand_spring_noon: gas_spring_noon + 0.9 level_spring_morning - level_spring_noon + 0.6 size_solar >= 48
 demand_spring_evening: gas_spring_evening + 0.9 level_spring_noon - level_spring_evening + 0.05 size_solar >= 56
 turbine_spring_night: gas_spring_night - size_gas <= 0
 turbine_spring_morning: gas_spring_morning - size_gas <= 0
 turbine_spring_noon: gas_spring_noon - size_gas <= 0
 turbine_spring_evening: gas_spring_evening - size_gas <= 0
 storage_spring_night: level_spring_night - size_battery <= 0
 storage_spring_morning: level_spring_morning - size_battery <= 0
 storage_spring_noon: level_spring_noon - size_battery <= 0
 storage_spring_evening: level_spring_evening - size_battery <= 0

 \ A summer day. The battery loses a tenth, and ends the day as it began.
 demand_summer_night: gas_summer_night + 0.9 level_summer_evening - level_summer_night >= 32
 demand_summer_morning: gas_summer_morning + 0.9 level_summer_night - level_summer_morning + 0.65 size_solar >= 50
 demand_summer_noon: gas_summer_noon + 0.9 level_summer_morning - level_summer_noon + 0.8 size_solar >= 66
 demand_summer_evening: gas_summer_evening + 0.9 level_summer_noon - level_summer_evening + 0.15 size_solar >= 62
 turbine_summer_night: gas_summer_night - size_gas <= 0
 turbine_summer_morning: gas_summer_morning - size_gas <= 0
 turbine_summer_noon: gas_summer_noon - size_gas <= 0
 turbine_summer_evening: gas_summer_evening - size_gas <= 0
 storage_summer_night: level_summer_night - size_battery <= 0
 storage_summer_morning: level_summer_morning - size_battery <= 0
 storage_summer_noon: level_summer_noon - size_battery <= 0
 storage_summer_evening: level_summer_evening - size_battery <= 0

 \ An autumn day. The battery loses a tenth, and ends the day as it began.
 demand_autumn_night: gas_autumn_night + 0.9 level_autumn_evening - level_autumn_night >= 30
 demand_autumn_morning: gas_autumn_morning + 0.9 level_autumn_night - level_autumn_morning + 0.35 size_solar >= 46
 demand_autumn_noon: gas_autumn_noon + 0.9 level_autumn_morning - level_autumn_noon + 0.45 size_solar >= 52
 demand_autumn_evening: gas_autumn_evening + 0.9 level_autumn_noon - level_autumn_evening >= 62
 turbine_autumn_night: gas_autumn_night - size_gas <= 0
 turbine_autumn_morning: gas_autumn_morning - size_gas <= 0
 turbine_autumn_noon: gas_autumn_noon - size_gas <= 0
 turbine_autumn_evening: gas_autumn_evening - size_gas <= 0
 storage_autumn_night: level_autumn_night - size_battery <= 0
 storage_autumn_morning: level_autumn_morning - size_battery <= 0
 storage_autumn_noon: level_autumn_noon - size_battery <= 0
 storage_autumn_evening: level_autumn_evening - size_battery <= 0
End
