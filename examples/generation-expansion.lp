\ Generation expansion: which power plants should a region build?
\
\ Plants come in whole units. The year is four seasons of three load periods each,
\ and in each season a reservoir has a store of energy to spend when it is worth most.
\ Costs are in thousands of euros a year, and power is in MW.
\
\ Benders puts the five build_* integers in the master. With those fixed the seasons
\ have nothing in common, so each is a block of its own.

Minimize
 annual_cost:
   \ Capital and upkeep of one unit.
   + 148000 build_nuclear + 21000 build_ccgt + 4600 build_peaker + 17500 build_wind
   + 5200 build_solar
   \ Fuel, over the hours of each period. Load that is shed costs 3,000 euros a MWh.
   + 9.72 nuclear_winter_night + 62.64 ccgt_winter_night + 127.44 peaker_winter_night
   + 3240 shed_winter_night
   + 7.56 nuclear_winter_day + 48.72 ccgt_winter_day + 99.12 peaker_winter_day
   + 2520 shed_winter_day
   + 2.43 nuclear_winter_peak + 15.66 ccgt_winter_peak + 31.86 peaker_winter_peak
   + 810 shed_winter_peak
   + 9.72 nuclear_spring_night + 62.64 ccgt_spring_night + 127.44 peaker_spring_night
   + 3240 shed_spring_night
   + 7.56 nuclear_spring_day + 48.72 ccgt_spring_day + 99.12 peaker_spring_day
   + 2520 shed_spring_day
   + 2.43 nuclear_spring_peak + 15.66 ccgt_spring_peak + 31.86 peaker_spring_peak
   + 810 shed_spring_peak
   + 9.72 nuclear_summer_night + 62.64 ccgt_summer_night + 127.44 peaker_summer_night
   + 3240 shed_summer_night
   + 7.56 nuclear_summer_day + 48.72 ccgt_summer_day + 99.12 peaker_summer_day
   + 2520 shed_summer_day
   + 2.43 nuclear_summer_peak + 15.66 ccgt_summer_peak + 31.86 peaker_summer_peak
   + 810 shed_summer_peak
   + 9.72 nuclear_autumn_night + 62.64 ccgt_autumn_night + 127.44 peaker_autumn_night
   + 3240 shed_autumn_night
   + 7.56 nuclear_autumn_day + 48.72 ccgt_autumn_day + 99.12 peaker_autumn_day
   + 2520 shed_autumn_day
   + 2.43 nuclear_autumn_peak + 15.66 ccgt_autumn_peak + 31.86 peaker_autumn_peak
   + 810 shed_autumn_peak

Subject To
 \ The grid can connect 1,800 MW of wind and solar.
 grid_access: 150 build_wind + 100 build_solar <= 1800

 \ Winter: meet the load, within the reservoir's energy (GWh) and what was built.
 load_winter_night: nuclear_winter_night + ccgt_winter_night + peaker_winter_night
    + green_winter_night + hydro_winter_night + shed_winter_night = 1250
 load_winter_day: nuclear_winter_day + ccgt_winter_day + peaker_winter_day
    + green_winter_day + hydro_winter_day + shed_winter_day = 1780
 load_winter_peak: nuclear_winter_peak + ccgt_winter_peak + peaker_winter_peak
    + green_winter_peak + hydro_winter_peak + shed_winter_peak = 2240
 reservoir_winter: 1.08 hydro_winter_night + 0.84 hydro_winter_day
    + 0.27 hydro_winter_peak <= 160
 limit_nuclear_winter_night: nuclear_winter_night - 400 build_nuclear <= 0
 limit_ccgt_winter_night: ccgt_winter_night - 250 build_ccgt <= 0
 limit_peaker_winter_night: peaker_winter_night - 100 build_peaker <= 0
 weather_winter_night: green_winter_night - 69 build_wind <= 0
 limit_nuclear_winter_day: nuclear_winter_day - 400 build_nuclear <= 0
 limit_ccgt_winter_day: ccgt_winter_day - 250 build_ccgt <= 0
 limit_peaker_winter_day: peaker_winter_day - 100 build_peaker <= 0
 weather_winter_day: green_winter_day - 63 build_wind - 12 build_solar <= 0
 limit_nuclear_winter_peak: nuclear_winter_peak - 400 build_nuclear <= 0
 limit_ccgt_winter_peak: ccgt_winter_peak - 250 build_ccgt <= 0
 limit_peaker_winter_peak: peaker_winter_peak - 100 build_peaker <= 0
 weather_winter_peak: green_winter_peak - 31.5 build_wind <= 0

 \ Spring: meet the load, within the reservoir's energy (GWh) and what was built.
 load_spring_night: nuclear_spring_night + ccgt_spring_night + peaker_spring_night
    + green_spring_night + hydro_spring_night + shed_spring_night = 940
 load_spring_day: nuclear_spring_day + ccgt_spring_day + peaker_spring_day
    + green_spring_day + hydro_spring_day + shed_spring_day = 1380
 load_spring_peak: nuclear_spring_peak + ccgt_spring_peak + peaker_spring_peak
    + green_spring_peak + hydro_spring_peak + shed_spring_peak = 1650
 reservoir_spring: 1.08 hydro_spring_night + 0.84 hydro_spring_day
    + 0.27 hydro_spring_peak <= 330
 limit_nuclear_spring_night: nuclear_spring_night - 400 build_nuclear <= 0
 limit_ccgt_spring_night: ccgt_spring_night - 250 build_ccgt <= 0
 limit_peaker_spring_night: peaker_spring_night - 100 build_peaker <= 0
 weather_spring_night: green_spring_night - 54 build_wind <= 0
 limit_nuclear_spring_day: nuclear_spring_day - 400 build_nuclear <= 0
 limit_ccgt_spring_day: ccgt_spring_day - 250 build_ccgt <= 0
 limit_peaker_spring_day: peaker_spring_day - 100 build_peaker <= 0
 weather_spring_day: green_spring_day - 49.5 build_wind - 44 build_solar <= 0
 limit_nuclear_spring_peak: nuclear_spring_peak - 400 build_nuclear <= 0
 limit_ccgt_spring_peak: ccgt_spring_peak - 250 build_ccgt <= 0
 limit_peaker_spring_peak: peaker_spring_peak - 100 build_peaker <= 0
 weather_spring_peak: green_spring_peak - 45 build_wind - 6 build_solar <= 0

 \ Summer: meet the load, within the reservoir's energy (GWh) and what was built.
 load_summer_night: nuclear_summer_night + ccgt_summer_night + peaker_summer_night
    + green_summer_night + hydro_summer_night + shed_summer_night = 900
 load_summer_day: nuclear_summer_day + ccgt_summer_day + peaker_summer_day
    + green_summer_day + hydro_summer_day + shed_summer_day = 1560
 load_summer_peak: nuclear_summer_peak + ccgt_summer_peak + peaker_summer_peak
    + green_summer_peak + hydro_summer_peak + shed_summer_peak = 1720
 reservoir_summer: 1.08 hydro_summer_night + 0.84 hydro_summer_day
    + 0.27 hydro_summer_peak <= 120
 limit_nuclear_summer_night: nuclear_summer_night - 400 build_nuclear <= 0
 limit_ccgt_summer_night: ccgt_summer_night - 250 build_ccgt <= 0
 limit_peaker_summer_night: peaker_summer_night - 100 build_peaker <= 0
 weather_summer_night: green_summer_night - 33 build_wind <= 0
 limit_nuclear_summer_day: nuclear_summer_day - 400 build_nuclear <= 0
 limit_ccgt_summer_day: ccgt_summer_day - 250 build_ccgt <= 0
 limit_peaker_summer_day: peaker_summer_day - 100 build_peaker <= 0
 weather_summer_day: green_summer_day - 27 build_wind - 62 build_solar <= 0
 limit_nuclear_summer_peak: nuclear_summer_peak - 400 build_nuclear <= 0
 limit_ccgt_summer_peak: ccgt_summer_peak - 250 build_ccgt <= 0
 limit_peaker_summer_peak: peaker_summer_peak - 100 build_peaker <= 0
 weather_summer_peak: green_summer_peak - 22.5 build_wind - 18 build_solar <= 0

 \ Autumn: meet the load, within the reservoir's energy (GWh) and what was built.
 load_autumn_night: nuclear_autumn_night + ccgt_autumn_night + peaker_autumn_night
    + green_autumn_night + hydro_autumn_night + shed_autumn_night = 1060
 load_autumn_day: nuclear_autumn_day + ccgt_autumn_day + peaker_autumn_day
    + green_autumn_day + hydro_autumn_day + shed_autumn_day = 1520
 load_autumn_peak: nuclear_autumn_peak + ccgt_autumn_peak + peaker_autumn_peak
    + green_autumn_peak + hydro_autumn_peak + shed_autumn_peak = 1930
 reservoir_autumn: 1.08 hydro_autumn_night + 0.84 hydro_autumn_day
    + 0.27 hydro_autumn_peak <= 210
 limit_nuclear_autumn_night: nuclear_autumn_night - 400 build_nuclear <= 0
 limit_ccgt_autumn_night: ccgt_autumn_night - 250 build_ccgt <= 0
 limit_peaker_autumn_night: peaker_autumn_night - 100 build_peaker <= 0
 weather_autumn_night: green_autumn_night - 61.5 build_wind <= 0
 limit_nuclear_autumn_day: nuclear_autumn_day - 400 build_nuclear <= 0
 limit_ccgt_autumn_day: ccgt_autumn_day - 250 build_ccgt <= 0
 limit_peaker_autumn_day: peaker_autumn_day - 100 build_peaker <= 0
 weather_autumn_day: green_autumn_day - 55.5 build_wind - 26 build_solar <= 0
 limit_nuclear_autumn_peak: nuclear_autumn_peak - 400 build_nuclear <= 0
 limit_ccgt_autumn_peak: ccgt_autumn_peak - 250 build_ccgt <= 0
 limit_peaker_autumn_peak: peaker_autumn_peak - 100 build_peaker <= 0
 weather_autumn_peak: green_autumn_peak - 42 build_wind <= 0

Bounds
 build_nuclear <= 3
 build_ccgt <= 8
 build_peaker <= 12
 build_wind <= 12
 build_solar <= 12
 \ The reservoir's turbines.
 hydro_winter_night <= 350
 hydro_winter_day <= 350
 hydro_winter_peak <= 350
 hydro_spring_night <= 350
 hydro_spring_day <= 350
 hydro_spring_peak <= 350
 hydro_summer_night <= 350
 hydro_summer_day <= 350
 hydro_summer_peak <= 350
 hydro_autumn_night <= 350
 hydro_autumn_day <= 350
 hydro_autumn_peak <= 350

Generals
 build_nuclear build_ccgt build_peaker build_wind build_solar

End
